// Takes bursts out of a sound. A burst is treated as noise added to the music and not as a gap,
// so the samples under its faint edges still count as evidence of the music.
import type { Span } from '../core/span';
import { localPower, meanSquare } from '../dsp/statistics';
import { autocorrelation, correlate, solveSymmetric, type Predictor } from './kernel';
import { fitPredictor, fitToLags, forwardError, lagsOf, LEAST_POWER } from './prediction';
import { cellLength } from './scan';

/** In cells of 0.18 ms: orders 95 and 383 at 44.1 kHz, fitted to 46 and 93 ms of sound. */
const ROUGH_ORDER_CELLS = 12;
const FINE_ORDER_CELLS = 48;
const ROUGH_SIDE_CELLS = 128;
const FINE_SIDE_CELLS = 256;

/** A click is a spiky drive through two low-pass poles, much like a disc's playback equaliser. */
const POLES_HZ = [500, 4800];
/** The drive's variance is never below this share of its mean. */
const DRIVE_FLOOR = 1e-4;
/** A model predicts the sound it was fitted to better than the sound under the burst. */
const MODEL_OPTIMISM = 2;

/** How far `removeBursts` reads on either side of a span. */
export function burstContext(sampleRate: number): number {
  return FINE_SIDE_CELLS * cellLength(sampleRate);
}

/** The taps that turn a click back into its drive, in the order that `correlate` takes. */
function driveFilter(sampleRate: number): Float64Array {
  const [slow, fast] = POLES_HZ.map((hz) => Math.exp((-2 * Math.PI * hz) / sampleRate));
  return Float64Array.of(slow * fast, -slow - fast, 1);
}

function padded(click: Float64Array): Float64Array {
  const withZeros = new Float64Array(click.length + 4);
  withZeros.set(click, 2);
  return withZeros;
}

/**
 * The click c that minimises |A(x − c)|² / σ² + Σ (Dc)ₙ² / vₙ, where A is the music's
 * prediction-error filter and D the drive filter. Each round takes the variances v from the last
 * estimate, beginning with `guess`, which has two more samples at either end.
 */
function estimateClick(
  samples: Float32Array,
  sampleRate: number,
  { startSample, endSample }: Span,
  model: Predictor,
  guess: Float64Array | Float32Array,
  rounds: number,
): Float64Array {
  const size = endSample - startSample;
  const error = forwardError(model, samples, startSample, endSample + model.order);
  const gradient = correlate(model.taps.toReversed(), error);
  const coupling = autocorrelation(model.taps, size - 1);
  const filter = driveFilter(sampleRate);
  const radius = Math.ceil(0.75 * cellLength(sampleRate));
  const matrix = sharedMatrix(size);
  let click: Float64Array = new Float64Array(size);
  for (let round = 0; round < rounds; round++) {
    const drive = correlate(filter, round === 0 ? guess : padded(click));
    const floor = DRIVE_FLOOR * meanSquare(drive) + LEAST_POWER;
    const variances = localPower(drive, radius);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++)
        matrix[row * size + column] = coupling[row - column];
    }
    for (let n = 0; n < drive.length; n++) {
      const weight = (MODEL_OPTIMISM * model.errorPower) / (variances[n] + floor);
      for (let row = Math.max(0, n - 2); row <= Math.min(n, size - 1); row++) {
        for (let column = Math.max(0, n - 2); column <= row; column++) {
          matrix[row * size + column] += weight * filter[row - n + 2] * filter[column - n + 2];
        }
      }
    }
    click = solveSymmetric(matrix, gradient)?.x ?? click;
  }
  return click;
}

let scratch = new Float64Array(0);
function sharedMatrix(size: number): Float64Array {
  if (scratch.length < size * size) scratch = new Float64Array(size * size);
  return scratch.subarray(0, size * size);
}

function subtract(samples: Float32Array, startSample: number, click: Float64Array): void {
  for (let n = 0; n < click.length; n++) samples[startSample + n] -= click[n];
}

/** A first estimate, from a model of the two sides that the burst itself cannot spoil. */
function roughClick(samples: Float32Array, sampleRate: number, span: Span): Float64Array {
  const { startSample, endSample } = span;
  const cell = cellLength(sampleRate);
  const order = ROUGH_ORDER_CELLS * cell - 1;
  const side = ROUGH_SIDE_CELLS * cell;
  const lags = lagsOf(samples.subarray(startSample - side, startSample), order);
  const lagsAfter = lagsOf(samples.subarray(endSample, endSample + side), order);
  for (let lag = 0; lag <= order; lag++) lags[lag] = (lags[lag] + lagsAfter[lag]) / 2;
  const everything = samples.subarray(startSample - 2, endSample + 2);
  return estimateClick(samples, sampleRate, span, fitToLags(lags), everything, 1);
}

/**
 * Repairs spans that do not overlap, in place. All are repaired roughly before any is repaired well,
 * so that no fine model is fitted to a neighbour's click.
 */
export function removeBursts(
  samples: Float32Array,
  sampleRate: number,
  spans: readonly Span[],
): void {
  const order = FINE_ORDER_CELLS * cellLength(sampleRate) - 1;
  const side = burstContext(sampleRate);
  const drafts = spans.map((span) => {
    const damaged = samples.slice(span.startSample, span.endSample);
    const click = roughClick(samples, sampleRate, span);
    subtract(samples, span.startSample, click);
    return { span, damaged, click };
  });
  for (const { span, damaged, click } of drafts) {
    const middle = (span.startSample + span.endSample) >> 1;
    const model = fitPredictor(samples.subarray(middle - side, middle + side), order);
    samples.set(damaged, span.startSample);
    const better = estimateClick(samples, sampleRate, span, model, padded(click), 2);
    subtract(samples, span.startSample, better);
  }
}
