// The corners of a clipped crest look like clicks to a predictor, and are no job for click repair.
import { overlapsAny, widened, type Span } from '../core/span';
import { largestMagnitude } from '../dsp/statistics';
import type { Burst } from './burst';
import { DITHER } from './dropouts';
import { slopesOf } from './kernel';
import { cellLength } from './scan';

/** A plateau is flat to within dither, or in a quiet recording to within this share of its height. */
const FLATNESS = 1e-3;
/** A smooth crest that is flat for three samples falls away by at most 5 tolerances in the next. */
const CORNER_TOLERANCES = 8;
/** Fewer plateaus in an excerpt may be chance. */
const FEWEST_PLATEAUS = 2;
/** A pop may hit the ceiling too, but is this many times steeper than the 20 ms on either side. */
const POP_STEEPNESS = 3;
const NEARBY_CELLS = 110;
/** A model rings for this many cells on either side of a corner. */
const CORNER_CELLS = 4;

/** Where the sound within `span` runs into its highest or its lowest value, in order. */
export function findPlateaus(samples: Float32Array, { startSample, endSample }: Span): Span[] {
  let [lowest, highest] = [0, 0];
  for (let n = startSample; n < endSample; n += 2) {
    if (samples[n] > highest) highest = samples[n];
    else if (samples[n] < lowest) lowest = samples[n];
  }
  const tolerance = Math.min(DITHER, FLATNESS * Math.max(highest, -lowest));
  const [top, bottom] = [highest - tolerance, lowest + tolerance];
  const plateaus: Span[] = [];
  for (let n = startSample; n < endSample; n += 2) {
    const level = samples[n];
    if ((level <= top && level >= bottom) || Math.abs(level) <= tolerance) continue;
    let [from, to] = [n, n + 1];
    while (Math.abs(samples[from - 1] - level) <= tolerance) from--;
    while (Math.abs(samples[to] - level) <= tolerance) to++;
    const corner = largestMagnitude([samples[from - 1], samples[to]], level);
    if (to - from > 2 && corner > CORNER_TOLERANCES * tolerance)
      plateaus.push({ startSample: from, endSample: to });
    n = to - 1;
  }
  return plateaus.length >= FEWEST_PLATEAUS ? plateaus : [];
}

/** Whether a burst is only the music running into its ceiling. */
export function isClipping(
  samples: Float32Array,
  sampleRate: number,
  burst: Burst,
  plateaus: readonly Span[],
): boolean {
  if (plateaus.length === 0) return false;
  const cell = cellLength(sampleRate);
  const core = widened(burst.core, CORNER_CELLS * cell);
  const ceiling = Math.abs(samples[plateaus[0].startSample]);
  // A crest that is clipped for a sample or two leaves no plateau.
  const touches =
    overlapsAny(plateaus, core) ||
    largestMagnitude(samples.subarray(core.startSample, core.endSample)) >= ceiling - DITHER;
  if (!touches) return false;
  const steepest = (from: number, to: number): number =>
    largestMagnitude(slopesOf(samples.subarray(from, to)));
  const nearby = widened(burst, NEARBY_CELLS * cell);
  const music = Math.max(
    steepest(nearby.startSample, burst.startSample),
    steepest(burst.endSample, nearby.endSample),
  );
  return steepest(core.startSample, core.endSample) < POP_STEEPNESS * music;
}
