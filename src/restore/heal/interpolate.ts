// Short gaps: the samples that an autoregressive model of their surroundings finds likeliest,
// with the model refitted to the result (Janssen, Veldhuis and Vries, 1986).
import { nextPowerOfTwo } from '../../core/numbers';
import { burg, solveToeplitz } from '../../dsp/autoregression';
import { correlate } from '../../dsp/convolution';
import { Fft } from '../../dsp/fft';
import type { Gap } from './gaps';

/** How much dearer a change is outside a gap's bands than inside. */
const OUT_OF_BAND_COST = 1e4;

/** Keeps the equations solvable where the model has all but no energy. */
const RIDGE = 1e-11;

export interface Interpolation {
  readonly order: number;
  readonly rounds: number;
  readonly sampleRate: number;
}

function bandwidthOf({ bands }: Gap): number {
  return bands.reduce((total, [lowHz, highHz]) => total + highHz - lowHz, 0);
}

/** Whether the sound outside the bands is worth keeping, and a change can be confined to them. */
function isNarrow(gap: Gap, sampleRate: number): boolean {
  const seconds = (gap.endSample - gap.startSample) / sampleRate;
  const hz = bandwidthOf(gap);
  return hz < sampleRate / 4 && seconds > 0.005 && hz * seconds >= 3;
}

/** The first `length` lags of the autocorrelation whose spectrum is `cost(hz, |A(hz)|²)`. */
function costLags(
  model: Float64Array,
  length: number,
  sampleRate: number,
  cost: (hz: number, modelCost: number) => number,
): Float64Array {
  const fft = Fft.ofSize(nextPowerOfTwo(4 * Math.max(length, model.length)));
  const padded = new Float64Array(fft.size);
  padded.set(model);
  const spectrum = fft.forwardReal(padded);
  for (let at = 0; at < spectrum.length; at += 2) {
    const hz = ((at / 2) * sampleRate) / fft.size;
    spectrum[at] = cost(hz, spectrum[at] ** 2 + spectrum[at + 1] ** 2);
    spectrum[at + 1] = 0;
  }
  return fft.inverseReal(spectrum).subarray(0, length);
}

/** What a change to a narrow gap costs: the prediction error, and far more outside its bands. */
function narrowCostLags(model: Float64Array, gap: Gap, sampleRate: number): Float64Array {
  const isInside = (hz: number): boolean =>
    gap.bands.some(([low, high]) => hz >= low && hz <= high);
  const [insideTotal] = costLags(model, 1, sampleRate, (hz, cost) => (isInside(hz) ? cost : 0));
  const insideMean = (insideTotal * sampleRate) / 2 / bandwidthOf(gap);
  return costLags(model, gap.endSample - gap.startSample, sampleRate, (hz, cost) =>
    isInside(hz) ? cost : cost + OUT_OF_BAND_COST * (cost + insideMean),
  );
}

/** Changes a gap, from the values in `start`, so that the prediction error is least. */
function solveGap(
  signal: Float64Array,
  start: Float64Array,
  model: Float64Array,
  gap: Gap,
  sampleRate: number,
): void {
  const { startSample, endSample } = gap;
  const order = model.length - 1;
  signal.set(start.subarray(startSample, endSample), startSample);
  const errors = correlate(
    signal.subarray(startSample - order, endSample + order),
    model.toReversed(),
  );
  const gradient = correlate(errors, model);
  const lags = isNarrow(gap, sampleRate)
    ? narrowCostLags(model, gap, sampleRate)
    : costLags(model, gradient.length, sampleRate, (_, cost) => cost);
  lags[0] *= 1 + RIDGE;
  solveToeplitz(lags, gradient).forEach((step, n) => (signal[startSample + n] -= step));
}

/** The parts of `signal` between its gaps. */
function runsBetween(signal: Float64Array, gaps: readonly Gap[]): Float64Array[] {
  return [...gaps, undefined].map((gap, index) =>
    signal.subarray(gaps[index - 1]?.endSample ?? 0, gap?.startSample),
  );
}

/**
 * `damaged` with its gaps filled. They are in order and count from its first sample. Those that
 * reach either end of it stand for sound that was never recorded, and are not used to fit the model.
 */
export function interpolated(
  damaged: Float64Array,
  gaps: readonly Gap[],
  { order, rounds, sampleRate }: Interpolation,
): Float64Array {
  const start = new Float64Array(damaged.length + 2 * order);
  start.set(damaged, order);
  const shifted = gaps.map(({ startSample, endSample, bands }) => ({
    startSample: startSample + order,
    endSample: endSample + order,
    bands,
  }));
  for (const gap of shifted) {
    if (!isNarrow(gap, sampleRate)) start.fill(0, gap.startSample, gap.endSample);
  }
  const signal = start.slice();
  const healed = signal.subarray(order, order + damaged.length);
  const atEnds = gaps.filter((gap) => gap.startSample === 0 || gap.endSample === damaged.length);

  for (let round = 0; round < rounds; round++) {
    const runs = runsBetween(healed, round === 0 ? gaps : atEnds);
    const longestRun = Math.max(...runs.map((run) => run.length));
    const model = burg(runs, Math.min(order, Math.floor(longestRun / 2)));
    for (const gap of shifted) solveGap(signal, start, model, gap, sampleRate);
  }
  return healed;
}
