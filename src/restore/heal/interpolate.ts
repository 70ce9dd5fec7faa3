// Short gaps: the samples that an autoregressive model of their surroundings finds likeliest,
// with the model refitted to the result (Janssen, Veldhuis and Vries, 1986).
import type { Span } from '../../core/span';
import { burg, solveToeplitz } from '../../dsp/autoregression';
import { correlate } from '../../dsp/convolution';

/** Keeps the equations solvable where the model has all but no energy. */
const RIDGE = 1e-13;

export interface Interpolation {
  readonly order: number;
  readonly rounds: number;
}

/** Sets a gap to the values that make the prediction error least. */
function solveGap(
  signal: Float64Array,
  model: Float64Array,
  { startSample, endSample }: Span,
): void {
  const order = model.length - 1;
  signal.fill(0, startSample, endSample);
  const errors = correlate(
    signal.subarray(startSample - order, endSample + order),
    model.toReversed(),
  );
  const gradient = correlate(errors, model);
  const padded = new Float64Array(order + gradient.length);
  padded.set(model.subarray(0, padded.length));
  const autocorrelation = correlate(padded, model);
  autocorrelation[0] *= 1 + RIDGE;
  solveToeplitz(autocorrelation, gradient).forEach((step, n) => (signal[startSample + n] = -step));
}

/** The parts of `signal` between its gaps. */
function runsBetween(signal: Float64Array, gaps: readonly Span[]): Float64Array[] {
  return [...gaps, undefined].map((gap, index) =>
    signal.subarray(gaps[index - 1]?.endSample ?? 0, gap?.startSample),
  );
}

/**
 * `damaged` with its gaps filled. They are in order and count from its first sample. Those that
 * reach either end of it are known from one side only, and are not used to fit the model.
 */
export function interpolated(
  damaged: Float64Array,
  gaps: readonly Span[],
  { order, rounds }: Interpolation,
): Float64Array {
  const padded = new Float64Array(damaged.length + 2 * order);
  const healed = padded.subarray(order, order + damaged.length);
  healed.set(damaged);
  for (const gap of gaps) healed.fill(0, gap.startSample, gap.endSample);
  const atEnds = gaps.filter((gap) => gap.startSample === 0 || gap.endSample === damaged.length);

  for (let round = 0; round < rounds; round++) {
    const runs = runsBetween(healed, round === 0 ? gaps : atEnds);
    const longestRun = Math.max(...runs.map((run) => run.length));
    const model = burg(runs, Math.min(order, Math.floor(longestRun / 2)));
    for (const { startSample, endSample } of gaps)
      solveGap(padded, model, { startSample: startSample + order, endSample: endSample + order });
  }
  return healed;
}
