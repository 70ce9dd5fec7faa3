import { clamp, range } from '../../core/numbers';
import type { Rows } from '../../dsp/rows';
import { addPowers } from '../../dsp/spectra';

export const LEAKAGE_FRAME_SECONDS = 0.128;
/** About a second: longer than two unrelated notes are likely to keep in phase. */
const FRAMES_PER_RUN = 32;

/**
 * |Σ x y*|² over one bin's frames, less each run's product with itself. What remains is the part
 * that holds from run to run, whose mean is zero for unrelated signals.
 */
function lastingCrossPower({ length, values }: Rows, x: number, y: number): number {
  let [totalRe, totalIm, withinRuns] = [0, 0, 0];
  for (let start = 0; start < length; start += FRAMES_PER_RUN) {
    let [re, im] = [0, 0];
    for (let frame = start; frame < Math.min(length, start + FRAMES_PER_RUN); frame++) {
      const i = 2 * x * length + frame;
      const j = 2 * y * length + frame;
      re += values[i] * values[j] + values[i + length] * values[j + length];
      im += values[i + length] * values[j] - values[i] * values[j + length];
    }
    totalRe += re;
    totalIm += im;
    withinRuns += re * re + im * im;
  }
  return totalRe ** 2 + totalIm ** 2 - withinRuns;
}

/**
 * For each signal, the share of its energy that is a filtered copy of the others. It is near 0 for
 * sources that are truly apart. The signals must be equally loud.
 */
export function leakages(spectra: readonly Rows[]): number[] {
  const indices = range(spectra[0].count / 2);
  const [copied, total] = [indices.map(() => 0), indices.map(() => 0)];
  const unused = new Float32Array(spectra[0].length);
  for (const bin of spectra) {
    const energies = indices.map((index) => addPowers(bin, index, unused));
    for (const x of indices) {
      total[x] += energies[x];
      // In any one bin, it is the louder signal that leaks into the quieter.
      for (const y of indices) {
        if (energies[y] > energies[x]) copied[x] += lastingCrossPower(bin, x, y) / energies[y];
      }
    }
  }
  return indices.map((index) => clamp(copied[index] / total[index], 0, 1));
}
