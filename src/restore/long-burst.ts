// A burst of noise that outlasts what can be repaired. Repairing its start would only hide it from
// the list. Unlike a stroke it does not decay: it stops dead, and the sound is as it was before.
import { lengthOf, type Span } from '../core/span';
import { mean, quantile } from '../dsp/statistics';
import { CELLS_BEFORE, filterBefore, LONGEST_CORE, type Burst } from './burst';
import { filteredPowers } from './kernel';
import { LEAST_POWER } from './prediction';
import { cellLength } from './scan';

/** The error is followed in steps of about 1.5 ms, for up to 90 ms. */
const STEP_CELLS = 8;
const MOST_STEPS = 60;
/** A core that is shorter than this many cells has come to its own end. */
const SHORTEST_CORE = 16;
/** The error's power stays this many times over that before, and at the end falls as far in two steps. */
const CONTRAST = 50;
/** Every step of it has at least this share of the mean. */
const SUSTAINED_SHARE = 0.2;

/** The whole of the long burst that `burst` is the start of, if it is. */
export function longBurstFrom(
  samples: Float32Array,
  sampleRate: number,
  { core }: Burst,
): Span | undefined {
  const cell = cellLength(sampleRate);
  if (lengthOf(core) < SHORTEST_CORE * cell) return undefined;
  const step = STEP_CELLS * cell;
  const taps = filterBefore(samples, sampleRate, core.startSample);
  const powersOf = (from: number, to: number): Float64Array =>
    filteredPowers(taps, samples.subarray(from - taps.length + 1, to), step);
  const { startSample } = core;
  const before = quantile(powersOf(startSample - CELLS_BEFORE * cell, startSample), 0.5);
  const powers = powersOf(startSample, startSample + MOST_STEPS * step);
  const end = powers.findIndex((power) => power < CONTRAST * (before + LEAST_POWER));
  if (end * STEP_CELLS <= LONGEST_CORE + STEP_CELLS) return undefined;
  const body = powers.subarray(1, end - 2);
  const usual = mean(body);
  const stopsDead =
    body.every((power) => power > SUSTAINED_SHARE * usual) &&
    usual > CONTRAST * mean(powers.subarray(end + 1, end + 5));
  return stopsDead ? { startSample, endSample: startSample + end * step } : undefined;
}
