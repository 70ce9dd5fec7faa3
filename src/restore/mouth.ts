// Lips and consonants make real clicks, which belong to the speaker. They are told from damage by
// their company, which is speech, and by being gentle and ringing on.
import { lengthOf } from '../core/span';
import { largestMagnitude, powerToDb, quantile } from '../dsp/statistics';
import { filterBefore, type Burst } from './burst';
import { outlierIn } from './outlier';
import { LEAST_POWER } from './prediction';
import { cellLength } from './scan';

/** A frame's level is that of the change over this time, which leaves out rumble. */
const CHANGE_SECONDS = 0.0005;
/** The level of the programme is this quantile of the frames', and pauses count as 40 dB below it. */
const PROGRAMME_QUANTILE = 0.9;
const PAUSE_DB = 40;
/** A frame is active if one this near comes within 15 dB of the programme. */
const ACTIVE = { frames: 4, withinDb: 15 };
/**
 * From one active frame to the next, the level of 11 talkers moved by 8 to 11 dB, and rose in 42 to
 * 49% of them. Of 30 pieces of music, those that moved as much were drums, which rose in under 38%.
 */
const SPEECH = { swingDb: 6.5, risingShare: 0.39 };
/**
 * The log odds that a burst in speech is damage, by logistic regression on 194 clicks of discs added
 * to those talkers and 46 of their own. The terms are in dB: how far changing the core lowers the
 * error, the change's height over the speech, and the core's length in cells.
 */
const DAMAGE_ODDS = { constant: -5.5, cure: 0.56, height: 0.37, length: -1.16 };
/** The pulses of a creaky voice reach this strength, and are cured as well as damage is. */
const VOICE_DB = 17;

/** The programme's level in dB, if frames with these autocovariances are speech. */
export function speechLevelDb(
  lags: readonly Float64Array[],
  sampleRate: number,
): number | undefined {
  if (lags.length === 0) return undefined;
  const lag = Math.min(lags[0].length - 1, Math.round(CHANGE_SECONDS * sampleRate));
  const levels = Float64Array.from(lags, (frame) => powerToDb(frame[0] - frame[lag] + LEAST_POWER));
  const programme = quantile(levels, PROGRAMME_QUANTILE);
  const floored = (frame: number): number => Math.max(levels[frame], programme - PAUSE_DB);
  let [active, swing, rising] = [0, 0, 0];
  for (let frame = 1; frame < levels.length; frame++) {
    const near = levels.subarray(Math.max(0, frame - ACTIVE.frames), frame + ACTIVE.frames + 1);
    if (!near.some((level) => level > programme - ACTIVE.withinDb)) continue;
    const change = floored(frame) - floored(frame - 1);
    active++;
    swing += Math.abs(change);
    if (change > 0) rising++;
  }
  const isSpeech = swing > SPEECH.swingDb * active && rising > SPEECH.risingShare * active;
  return isSpeech ? programme : undefined;
}

export function isMouthClick(
  samples: Float32Array,
  sampleRate: number,
  { core, strength }: Burst,
  speechDb: number,
): boolean {
  if (strength < VOICE_DB) return true;
  const cell = cellLength(sampleRate);
  const span = { startSample: core.startSample - cell, endSample: core.endSample + 2 * cell };
  const taps = filterBefore(samples, sampleRate, core.startSample);
  const { change, energy, removed } = outlierIn(samples, span, taps);
  const odds =
    DAMAGE_ODDS.constant +
    DAMAGE_ODDS.cure * powerToDb(energy / Math.max(energy - removed, LEAST_POWER)) +
    DAMAGE_ODDS.height * (powerToDb(largestMagnitude(change) ** 2) - speechDb) +
    DAMAGE_ODDS.length * powerToDb(lengthOf(core) / cell);
  return odds < 0;
}
