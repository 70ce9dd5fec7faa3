// The corners of a clipped crest look like clicks to a predictor, and are no job for click repair.
import { overlapsAny, widened, type Span } from '../core/span';
import { largestMagnitude, quantile } from '../dsp/statistics';
import type { Burst } from './burst';
import { DITHER } from './dropouts';
import { slopesOf } from './kernel';
import { TRAITS } from './methods';
import { cellLength } from './scan';

const SHORTEST_PLATEAU = 3;
/** A plateau is flat to within dither, or in a quiet recording to within this share of its height. */
const FLATNESS = 1e-3;
/** A smooth crest that is flat for three samples falls away by at most 5 tolerances in the next. */
const CORNER_TOLERANCES = 8;
/** Fewer plateaus in an excerpt may be chance. */
const FEWEST_PLATEAUS = 3;
/** A pop may hit the ceiling too, but is this many times steeper than the 20 ms on either side. */
const POP_STEEPNESS = 3;
const NEARBY_CELLS = 110;
/** A ceiling that was resampled or coded ripples by up to this share. */
const RIPPLE = 0.12;
/** How many sure bursts, and what share of them, must lie at such a ceiling. */
const GATHERED = { fewest: 5, share: 0.7 };
/** Clipped sound stays near its ceiling for at least this many cells a burst. */
const HELD_CELLS = 3;
/** A model rings for this many cells on either side of a corner. */
const CORNER_CELLS = 4;

/** Where the sound within `span` runs into its highest or its lowest value, in order. */
export function findPlateaus(samples: Float32Array, { startSample, endSample }: Span): Span[] {
  let highest = 0;
  let lowest = 0;
  const crests: number[] = [];
  for (let n = startSample; n < endSample; n += SHORTEST_PLATEAU) {
    const value = samples[n];
    // Asking for the sign first would be a branch that the processor cannot foretell.
    if (value < highest - DITHER && value > lowest + DITHER) continue;
    if (value > 0 ? value < highest - DITHER : value >= Math.min(0, lowest + DITHER)) continue;
    crests.push(n);
    highest = Math.max(highest, value);
    lowest = Math.min(lowest, value);
  }
  const tolerance = Math.min(DITHER, FLATNESS * Math.max(highest, -lowest));
  const plateaus: Span[] = [];
  let looked = 0;
  for (const n of crests) {
    const level = samples[n];
    const isAtCeiling = level > highest - tolerance || level < lowest + tolerance;
    if (n < looked || !isAtCeiling || Math.abs(level) <= tolerance) continue;
    let [from, to] = [n, n + 1];
    while (Math.abs(samples[from - 1] - level) <= tolerance) from--;
    while (Math.abs(samples[to] - level) <= tolerance) to++;
    const corner = largestMagnitude([samples[from - 1], samples[to]], level);
    if (to - from >= SHORTEST_PLATEAU && corner > CORNER_TOLERANCES * tolerance)
      plateaus.push({ startSample: from, endSample: to });
    looked = to;
  }
  return plateaus.length >= FEWEST_PLATEAUS ? plateaus : [];
}

function isPop(samples: Float32Array, sampleRate: number, burst: Burst): boolean {
  const steepest = (from: number, to: number): number =>
    largestMagnitude(slopesOf(samples.subarray(from, to)));
  const nearby = widened(burst, NEARBY_CELLS * cellLength(sampleRate));
  const music = Math.max(
    steepest(nearby.startSample, burst.startSample),
    steepest(burst.endSample, nearby.endSample),
  );
  return steepest(burst.startSample, burst.endSample) > POP_STEEPNESS * music;
}

/** The highest magnitude that the sound keeps up for a moment, as a tick does not. */
function crestOf(samples: Float32Array, moment: number): number {
  let crest = 0;
  for (let n = moment; n < samples.length; n += moment) {
    const held = Math.min(Math.abs(samples[n]), Math.abs(samples[n - moment]));
    if (held > crest) crest = held;
  }
  return crest;
}

/**
 * The bursts that are only the music running into its ceiling. Resampling and lossy coding leave
 * no plateaus, but clipping still shows by its bursts gathering at the crests, as clicks do not.
 */
export function clippedBursts(
  samples: Float32Array,
  sampleRate: number,
  bursts: readonly Burst[],
  plateaus: readonly Span[],
): Burst[] {
  const cell = cellLength(sampleRate);
  const cornerOf = ({ core }: Burst): Span => widened(core, CORNER_CELLS * cell);
  const peakOf = (burst: Burst): number =>
    largestMagnitude(samples.subarray(cornerOf(burst).startSample, cornerOf(burst).endSample));
  let atCeiling: Burst[];
  if (plateaus.length > 0) {
    // A crest that is clipped for a sample or two leaves no plateau.
    const ceiling = Math.abs(samples[plateaus[0].startSample]) - DITHER;
    atCeiling = bursts.filter(
      (one) => overlapsAny(plateaus, cornerOf(one)) || peakOf(one) >= ceiling,
    );
  } else {
    const sure = bursts.filter(({ strength }) => strength >= TRAITS.burin.usual);
    if (sure.length < GATHERED.fewest) return [];
    const ceiling = quantile(Float64Array.from(sure, peakOf), 0.5);
    const isAtCeiling = (burst: Burst): boolean => Math.abs(peakOf(burst) / ceiling - 1) < RIPPLE;
    const needed = Math.max(GATHERED.fewest, GATHERED.share * sure.length);
    if (sure.filter(isAtCeiling).length < needed) return [];
    if (ceiling < (1 - 2 * RIPPLE) * crestOf(samples, cell >> 1)) return [];
    atCeiling = bursts.filter(isAtCeiling);
    // Ticks of one height make a ceiling of their own, which the music between them does not reach.
    const held = samples.reduce((count, x) => count + +(Math.abs(x) > (1 - RIPPLE) * ceiling), 0);
    if (held < HELD_CELLS * cell * atCeiling.length) return [];
  }
  return atCeiling.filter((burst) => !isPop(samples, sampleRate, burst));
}
