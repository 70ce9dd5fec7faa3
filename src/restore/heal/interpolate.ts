// Gaps filled with the samples that an autoregressive model of their surroundings finds likeliest.
// The model is fitted around the gaps and never to their estimates, so it needs no refitting.
import type { Span } from '../../core/span';
import { burg, extrapolate, solveToeplitz } from '../../dsp/autoregression';
import { correlate } from '../../dsp/convolution';
import { gaussian, seededRandom } from '../../dsp/random';

/** Keeps the equations solvable where the model has all but no energy. */
const RIDGE = 1e-13;

/** Gaps within one model's reach depend on each other, and are solved in turn this many times. */
const SWEEPS = 4;

/**
 * The model of a sound with no noise in it, such as a sweep, can swing wildly. So noise is added
 * before the fit, at the first of these shares of the peak that keeps the estimate in bounds.
 */
const DITHERS = [1e-5, 1e-3, 3e-2, 1];
const MOST_OVERSHOOT = 1.4;

function peakOf(samples: Float64Array): number {
  return samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Sets a gap to the values that make the prediction error least. */
function solveGap(
  signal: Float64Array,
  model: Float64Array,
  { startSample, endSample }: Span,
): void {
  const order = model.length - 1;
  const around = new Float64Array(endSample - startSample + 2 * order);
  const before = signal.subarray(Math.max(0, startSample - order), startSample);
  around.set(before, order - before.length);
  around.set(signal.subarray(endSample, endSample + order), around.length - order);
  const gradient = correlate(correlate(around, model.toReversed()), model);

  const padded = new Float64Array(order + gradient.length);
  padded.set(model);
  const autocorrelation = correlate(padded, model);
  autocorrelation[0] *= 1 + RIDGE;
  solveToeplitz(autocorrelation, gradient).forEach((step, n) => (signal[startSample + n] = -step));
}

function carryForward(
  signal: Float64Array,
  model: Float64Array,
  { startSample, endSample }: Span,
): void {
  const past = signal.subarray(0, startSample);
  signal.set(extrapolate(past, model, endSample - startSample), startSample);
}

function carryBackward(
  signal: Float64Array,
  model: Float64Array,
  { startSample, endSample }: Span,
): void {
  const future = signal.subarray(endSample).toReversed();
  signal.set(extrapolate(future, model, endSample - startSample).reverse(), startSample);
}

/** `anchor` is the first gap after the longest run of known samples. */
function fill(
  signal: Float64Array,
  model: Float64Array,
  gaps: readonly Span[],
  anchor: number,
): void {
  for (const gap of gaps.slice(anchor)) carryForward(signal, model, gap);
  for (const gap of gaps.slice(0, anchor).reverse()) carryBackward(signal, model, gap);
  const inner = gaps.filter((gap) => gap.startSample > 0 && gap.endSample < signal.length);
  for (let sweep = 0; sweep < (inner.length > 1 ? SWEEPS : 1); sweep++) {
    for (const gap of inner) solveGap(signal, model, gap);
  }
}

/**
 * `damaged` with its gaps filled. They are in order, and count from its first sample. One that
 * reaches an end is known from one side only, and so is extrapolated.
 */
export function interpolated(
  damaged: Float64Array,
  gaps: readonly Span[],
  order: number,
): Float64Array {
  const runs = [...gaps, undefined].map((gap, index) =>
    damaged.subarray(gaps[index - 1]?.endSample ?? 0, gap?.startSample),
  );
  const lengths = runs.map((run) => run.length);
  const longestRun = Math.max(...lengths);
  const peak = Math.max(...runs.map(peakOf));
  const random = seededRandom(1);
  const healed = damaged.slice();
  for (const dither of DITHERS) {
    const noisy = runs.map((run) => run.map((value) => value + dither * peak * gaussian(random)));
    const model = burg(noisy, Math.min(order, Math.floor(longestRun / 2)));
    fill(healed, model, gaps, lengths.indexOf(longestRun));
    if (peakOf(healed) <= MOST_OVERSHOOT * peak) break;
  }
  return healed;
}
