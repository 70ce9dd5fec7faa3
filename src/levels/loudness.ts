// Loudness by ITU-R BS.1770 and EBU Tech 3341, and loudness range by EBU Tech 3342, from the
// K-weighted power of consecutive slices.
import { mean, powerToDb } from '../dsp/statistics';

/** Tech 3341 tries the highest momentary loudness at offsets of 20 ms. */
export const SLICES_PER_SECOND = 50;

const MOMENTARY_SLICES = 0.4 * SLICES_PER_SECOND;
const SHORT_TERM_SLICES = 3 * SLICES_PER_SECOND;
const HOP_SLICES = 0.1 * SLICES_PER_SECOND;

/** Takes away the K-weighting's gain at 997 Hz. */
const OFFSET_DB = -0.691;
const ABSOLUTE_GATE_LUFS = -70;
const INTEGRATED_GATE_LU = -10;
const RANGE_GATE_LU = -20;
const RANGE_PERCENTILES = [0.1, 0.95];

export function powerToLufs(power: number): number {
  return OFFSET_DB + powerToDb(power);
}

/** The mean power in each whole window. Sums afresh, since the slices may span 150 dB. */
function windowPowers(slices: Float64Array, length: number, hop: number): Float64Array {
  const powers = new Float64Array(Math.max(0, Math.floor((slices.length - length) / hop) + 1));
  for (let index = 0; index < powers.length; index++) {
    let sum = 0;
    for (let at = index * hop; at < index * hop + length; at++) sum += slices[at];
    powers[index] = sum / length;
  }
  return powers;
}

function gated(powers: Float64Array, relativeLu: number): Float64Array {
  const absolute = 10 ** ((ABSOLUTE_GATE_LUFS - OFFSET_DB) / 10);
  const audible = powers.filter((power) => power > absolute);
  const relative = mean(audible) * 10 ** (relativeLu / 10);
  return audible.filter((power) => power > relative);
}

/** In LUFS. It is −∞ for under 0.4 s of sound, and for sound that never passes the gate. */
export function integratedLoudness(slices: Float64Array): number {
  const kept = gated(windowPowers(slices, MOMENTARY_SLICES, HOP_SLICES), INTEGRATED_GATE_LU);
  return kept.length > 0 ? powerToLufs(mean(kept)) : -Infinity;
}

/** In LU. It is 0 for under 3 s of sound. */
export function loudnessRange(slices: Float64Array): number {
  const kept = gated(windowPowers(slices, SHORT_TERM_SLICES, HOP_SLICES), RANGE_GATE_LU).sort();
  const [low, high] = RANGE_PERCENTILES.map((share) => kept[Math.round(share * (kept.length - 1))]);
  return kept.length > 0 ? powerToDb(high / low) : 0;
}

/** The loudness of the loudest 0.4 s, and of the loudest 3 s, in LUFS. */
export function highestLoudness(slices: Float64Array): { momentary: number; shortTerm: number } {
  const [momentary, shortTerm] = [MOMENTARY_SLICES, SHORT_TERM_SLICES].map((length) =>
    powerToLufs(windowPowers(slices, length, 1).reduce((a, b) => Math.max(a, b), 0)),
  );
  return { momentary, shortTerm };
}
