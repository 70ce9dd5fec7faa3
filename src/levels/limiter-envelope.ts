// How far a look-ahead limiter turns the level down. Its memory is finite, so a block with margins
// gets the very gain that the whole recording would give it.
import { sumOf } from '../dsp/vectors';
import { hann } from '../dsp/windows';

/** Short enough to go unheard before a transient, and long enough not to click. */
const ATTACK_SECONDS = 0.005;
/** Half a period at 25 Hz, so that the gain does not follow the waveform of a bass note. */
const HOLD_SECONDS = 0.02;
/** Recovers within a syllable. */
const RELEASE_SECONDS = 0.05;
/** The release aims this far past unity gain, and so arrives. */
const RELEASE_OVERSHOOT = 0.002;

/** True peaks and the gain are kept for runs of so many samples. */
export const CELL_LENGTH = 16;

/** How many samples away a peak can act on the gain. A few cells cover all the rounding. */
export function limiterMargin(sampleRate: number): number {
  const release = RELEASE_SECONDS * Math.log(1 + 1 / RELEASE_OVERSHOOT);
  return Math.ceil((ATTACK_SECONDS + HOLD_SECONDS + release) * sampleRate) + 8 * CELL_LENGTH;
}

/** For each edge between cells, the largest peak from `behind` cells before it to `ahead` after. */
function slidingMaximum(peaks: Float32Array, behind: number, ahead: number): Float32Array {
  const largest = new Float32Array(peaks.length + 1);
  const contenders = new Int32Array(peaks.length);
  let [first, end, next] = [0, 0, 0];
  for (let edge = 0; edge < largest.length; edge++) {
    for (; next < Math.min(peaks.length, edge + ahead); next++) {
      while (end > first && peaks[contenders[end - 1]] <= peaks[next]) end--;
      contenders[end++] = next;
    }
    while (contenders[first] < edge - behind) first++;
    largest[edge] = peaks[contenders[first]];
  }
  return largest;
}

/**
 * The share to take off at each edge of the cells, such that no cell's peak passes `threshold`
 * while the gain runs straight between its edges.
 */
export function limiterDepths(
  peaks: Float32Array,
  threshold: number,
  cellSeconds: number,
): Float32Array {
  const [attack, hold] = [ATTACK_SECONDS, HOLD_SECONDS].map((s) => Math.round(s / cellSeconds));
  const decay = Math.exp(-cellSeconds / RELEASE_SECONDS);
  const depths = slidingMaximum(peaks, hold + 1, attack + 1);
  for (let edge = 0, depth = 0; edge < depths.length; edge++) {
    const released = (depth + RELEASE_OVERSHOOT) * decay - RELEASE_OVERSHOOT;
    depths[edge] = depth = Math.max(0, released, 1 - threshold / depths[edge]);
  }
  // Every edge that this averages has already seen the peak, so the mean is deep enough too.
  const window = hann(attack + 2).subarray(1);
  const total = sumOf(window);
  for (let edge = depths.length - 1; edge >= attack; edge--) {
    if (depths[edge] === 0 && depths[edge - attack] === 0) continue;
    let sum = 0;
    for (let lag = 0; lag <= attack; lag++) sum += window[lag] * depths[edge - lag];
    depths[edge] = sum / total;
  }
  return depths;
}
