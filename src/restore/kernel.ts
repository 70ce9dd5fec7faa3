// Typed arrays in and out of kernels/prediction.ts.
import binary from '../../kernels/prediction.ts?wasm';
import { sharedKernel, type Kernel, type Routines } from '../dsp/kernel';

type PredictionRoutines = Routines<
  'correlate' | 'multiply' | 'filteredPowers' | 'levinson' | 'solveSymmetric' | 'toeplitzPlusBand'
>;

export type Samples = Float32Array | Float64Array;

/** `filteredPowers` works on 32 floats at a time, and so past the end. */
const OVERRUN_FLOATS = 32;

const predictionKernel = sharedKernel<PredictionRoutines>(binary);

/** Σ taps[n] · signal[k · step + n], for each k at which the taps lie wholly on the signal. */
export function correlate(taps: Samples, signal: Samples, step: number = 1): Float64Array {
  const count = Math.max(0, Math.floor((signal.length - taps.length) / step) + 1);
  const kernel = predictionKernel();
  const [tapsAt, signalAt] = [kernel.placeDoubles(taps), kernel.placeDoubles(signal)];
  const out = kernel.reserve(8 * count);
  kernel.exports.correlate(tapsAt, taps.length, signalAt, step, out, count);
  return kernel.doubles(out, count).slice();
}

const SLOPE = Float64Array.of(-1, 1);

/** The step from each sample to the next. */
export function slopesOf(signal: Samples): Float64Array {
  return correlate(SLOPE, signal);
}

/** The mean square of `correlate(taps, signal)` in each run of `size` samples. */
export function filteredPowers(taps: Samples, signal: Samples, size: number): Float64Array {
  const count = Math.floor((signal.length - taps.length + 1) / size);
  const kernel = predictionKernel();
  const [tapsAt, out] = [kernel.placeFloats(taps), kernel.reserve(8 * count)];
  const signalAt = kernel.reserve(4 * (signal.length + OVERRUN_FLOATS));
  kernel.floats(signalAt, signal.length).set(signal);
  kernel.exports.filteredPowers(tapsAt, taps.length, signalAt, size, out, count);
  return kernel.doubles(out, count).slice();
}

/** Lags 0 .. `lastLag` of the signal under a window of its length, with zeros beyond. */
export function autocorrelation(signal: Samples, lastLag: number, window?: Samples): Float64Array {
  // The kernel is quickest on a multiple of twelve lags.
  const count = 12 * Math.ceil((lastLag + 1) / 12);
  const kernel = predictionKernel();
  const signalAt = kernel.reserve(8 * (signal.length + count));
  kernel
    .doubles(signalAt, signal.length + count)
    .fill(0, signal.length)
    .set(signal);
  const windowAt = window && kernel.placeDoubles(window);
  const out = kernel.reserve(8 * count);
  if (windowAt) kernel.exports.multiply(signalAt, windowAt, signal.length);
  kernel.exports.correlate(signalAt, signal.length, signalAt, 1, out, count);
  return kernel.doubles(out, lastLag + 1).slice();
}

/** An autoregressive model of a sound. */
export interface Predictor {
  /** `correlate(taps, signal)[n]` is the error in predicting `signal[n + order]` from its past. */
  readonly taps: Float64Array;
  readonly order: number;
  readonly errorPower: number;
}

export function predictorFromLags(lags: Float64Array): Predictor {
  const order = lags.length - 1;
  const kernel = predictionKernel();
  const [lagsAt, tapsAt] = [kernel.placeDoubles(lags), kernel.zeros(8 * lags.length)];
  const errorPower = kernel.exports.levinson(lagsAt, order, tapsAt);
  return { taps: kernel.doubles(tapsAt, lags.length).slice(), order, errorPower };
}

export interface Solution {
  readonly x: Float64Array;
  readonly logDeterminant: number;
}

/** Solves M·x = b from M's lower triangle, by rows. Gives nothing unless M is positive definite. */
export function solveSymmetric(matrix: Float64Array, b: Float64Array): Solution | undefined {
  const kernel = predictionKernel();
  return solved(kernel, kernel.placeDoubles(matrix), b);
}

/** The same for the Toeplitz matrix of `lags` plus DᵀWD, where D filters by three `taps`. */
export function solveToeplitzPlusBand(
  lags: Float64Array,
  taps: Float64Array,
  weights: Float64Array,
  b: Float64Array,
): Solution | undefined {
  const kernel = predictionKernel();
  const matrixAt = kernel.reserve(8 * b.length ** 2);
  const parts = [lags, taps, weights].map((part) => kernel.placeDoubles(part));
  kernel.exports.toeplitzPlusBand(matrixAt, ...parts, b.length);
  return solved(kernel, matrixAt, b);
}

function solved(
  kernel: Kernel<PredictionRoutines>,
  matrixAt: number,
  b: Float64Array,
): Solution | undefined {
  const bAt = kernel.placeDoubles(b);
  const logDeterminant = kernel.exports.solveSymmetric(matrixAt, bAt, b.length);
  return Number.isNaN(logDeterminant)
    ? undefined
    : { x: kernel.doubles(bAt, b.length).slice(), logDeterminant };
}
