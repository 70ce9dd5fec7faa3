// Which notes sound at one moment. The strongest harmonic series is taken out, and then the next
// (after Klapuri, 2003). What a partial has over its neighbours is left, as it may be another note.
import { range } from '../../core/numbers';

/** In semitones above the fundamental. Higher harmonics share their rows. */
export const HARMONIC_STEPS = range(12).map((index) => Math.round(12 * Math.log2(index + 1)));

/** C8, the piano's top. */
export const PITCH_ROWS = 88;

// These were tuned on made pieces, and checked by eye on piano and cello recordings.
const MOST_AT_ONCE = 8;
/** Beside a stronger row, a weaker one is its leakage unless it has this share. */
const LEAST_SHARE_OF_NEIGHBOUR = 0.8;
/** The noise round a partial is read from so many rows on each side. */
const FLOOR_ROWS = 5;
const FLOOR_MARGIN = 2;
/** Of its strongest partial, which keeps notes from being heard an octave under every chord. */
const LEAST_FUNDAMENTAL = 0.1;
/** How far a harmonic may stand over its neighbours and still be all its note's own. */
const UNEVENNESS = 1.3;
/** Of the strongest note at that moment. */
const LEAST_SHARE = 0.1;

/** The rows that stand out, less the noise round them. */
function partialsOf(amplitudes: Float32Array): Float32Array {
  return amplitudes.map((amplitude, row) => {
    const neighbour = Math.max(amplitudes[row - 1] ?? 0, amplitudes[row + 1] ?? 0);
    if (amplitude < LEAST_SHARE_OF_NEIGHBOUR * neighbour) return 0;
    const around = amplitudes.slice(Math.max(0, row - FLOOR_ROWS), row + FLOOR_ROWS + 1).sort();
    return Math.max(0, amplitude - FLOOR_MARGIN * around[around.length >> 2]);
  });
}

/** Roots, so that many harmonics count for more than one loud one. */
function salienceOf(partials: Float32Array, row: number): number {
  let [salience, strongest] = [0, 0];
  for (let index = 0; index < HARMONIC_STEPS.length; index++) {
    const amplitude = partials[row + HARMONIC_STEPS[index]] ?? 0;
    salience += Math.sqrt(amplitude / (index + 1));
    strongest = Math.max(strongest, amplitude);
  }
  return partials[row] >= LEAST_FUNDAMENTAL * strongest ? salience : 0;
}

/** Takes a note's share of each partial, and gives their root sum of squares. */
function takeOut(partials: Float32Array, row: number): number {
  const series = HARMONIC_STEPS.map((step) => partials[row + step] ?? 0);
  const shares = series.map((amplitude, index) =>
    index === 0
      ? amplitude
      : Math.min(amplitude, UNEVENNESS * Math.max(series[index - 1], series[index + 1] ?? 0)),
  );
  shares.forEach((share, index) => (partials[row + HARMONIC_STEPS[index]] -= share));
  return Math.hypot(...shares);
}

/** The amplitude of the note on each row, and 0 where none sounds. */
export function pitchesIn(amplitudes: Float32Array, leastAmplitude: number): Float32Array {
  const partials = partialsOf(amplitudes);
  const notes = new Float32Array(Math.min(PITCH_ROWS, amplitudes.length));
  let least = leastAmplitude;
  for (let count = 0; count < MOST_AT_ONCE; count++) {
    let [best, bestSalience] = [-1, 0];
    for (let row = 0; row < notes.length; row++) {
      const salience = partials[row] > 0 ? salienceOf(partials, row) : 0;
      if (salience > bestSalience) [best, bestSalience] = [row, salience];
    }
    if (best < 0) break;
    const amplitude = takeOut(partials, best);
    if (amplitude >= least) notes[best] = amplitude;
    least = Math.max(least, LEAST_SHARE * amplitude);
  }
  return notes;
}
