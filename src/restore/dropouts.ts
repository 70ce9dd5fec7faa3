// Lost samples: a stretch that stands still in the midst of sound, which stops and starts dead.
// Real silence is come to by a decay, or lasts longer, or lies between sounds that are unalike.
import { lengthOf, overlapsAny, type Span } from '../core/span';
import { largestMagnitude, meanSquare, powerToDb } from '../dsp/statistics';
import { slopesOf } from './kernel';

/** Fewer lost samples are a click. */
const SHORTEST_RUN = 8;
/** A buffer of 2,048 samples at 44.1 kHz. A longer silence may well be meant. */
export const LONGEST_DROPOUT_SECONDS = 0.05;
/** Up to this length, a silence that cuts into sound is still pointed out. */
const LONGEST_GAP_SECONDS = 0.5;
/** Zeros that were dithered to 16 bits afterwards stay within this. */
export const DITHER = 2.5 / 2 ** 15;

/** How much of each side is looked at, and the part of it that is nearest the run. */
const SIDE_SECONDS = 0.004;
const EDGE_SECONDS = 0.0005;
/** A fade or a decay leaves the edge this far below its side. */
const FADED_DB = 15;
/** The sound after a dropout is within this much of the sound before it. */
const UNALIKE_DB = 15;
/** Sides that stand still for more than this share are a square wave, or coarsely rounded. */
const MOST_STILL_SHARE = 0.6;
/** Rounding flattens the crest of a slow wave, but leaves no step at its ends of this many quanta. */
const LEAST_STEP = 4;
/** Sound that was rounded to 16 bits and then scaled has smaller steps, which mean no more. */
const FINEST_QUANTUM = 2 ** -16;
/** A run is chance unless the sound, at its usual slope, would have moved this many quanta in it. */
const LEAST_TRAVEL = 64;
const MOST_STRENGTH_DB = 60;

export interface StillRun extends Span {
  /** How far the sound around it is above its own rounding, in dB. */
  readonly strength: number;
}

/** The runs within `span` that hold one value, or with a tolerance that stay so near to zero. */
function runsOf(samples: Float32Array, span: Span, tolerance: number): Span[] {
  const isStill = (n: number, level: number): boolean => Math.abs(samples[n] - level) <= tolerance;
  const { startSample: first, endSample: end } = span;
  const runs: Span[] = [];
  // One sample of every run lies on this grid, with a neighbour that is in the run too.
  for (let n = first + 1; n + 1 < end; n += SHORTEST_RUN) {
    const value = samples[n];
    if (
      tolerance > 0
        ? Math.abs(value) > tolerance
        : value !== samples[n - 1] && value !== samples[n + 1]
    )
      continue;
    const level = tolerance > 0 ? 0 : value;
    let [startSample, endSample] = [n, n + 1];
    while (startSample > first && isStill(startSample - 1, level)) startSample--;
    while (endSample < end && isStill(endSample, level)) endSample++;
    if (endSample - startSample >= SHORTEST_RUN) runs.push({ startSample, endSample });
    n = endSample - 1;
  }
  return runs;
}

/** A held value that nothing nearby exceeds is clipping. */
function isCrest(level: number, sides: readonly Float32Array[]): boolean {
  return (
    Math.abs(level) > DITHER && sides.every((side) => side.every((value) => value / level <= 1))
  );
}

/** Zero unless the run cuts into sound. */
function strengthOf(
  samples: Float32Array,
  sampleRate: number,
  { startSample, endSample }: Span,
  tolerance: number,
): number {
  const [side, edge] = [SIDE_SECONDS, EDGE_SECONDS].map((time) => Math.ceil(time * sampleRate));
  if (startSample < side || endSample + side > samples.length) return 0;
  const level = samples[startSample];
  const step = largestMagnitude([samples[startSample - 1], samples[endSample]], level);
  if (step < LEAST_STEP * tolerance) return 0;
  // Each side begins at the run and leads away from it.
  const sides = [
    samples.subarray(startSample - side, startSample).toReversed(),
    samples.subarray(endSample, endSample + side),
  ];
  if (isCrest(level, sides)) return 0;
  const slopes = sides.map((values) => slopesOf(values));
  const powers = slopes.map(meanSquare);
  let quantum = Infinity;
  for (const [index, values] of slopes.entries()) {
    const moving = values.filter((slope) => slope !== 0);
    if (moving.length < (1 - MOST_STILL_SHARE) * side) return 0;
    if (powerToDb(powers[index] / meanSquare(values.subarray(0, edge))) > FADED_DB) return 0;
    quantum = moving.reduce((least, slope) => Math.min(least, Math.abs(slope)), quantum);
  }
  quantum = Math.max(quantum, tolerance, FINEST_QUANTUM);
  const quanta = Math.sqrt(Math.min(...powers)) / quantum;
  if (step < LEAST_STEP * quantum || quanta * (endSample - startSample) < LEAST_TRAVEL) return 0;
  if (Math.abs(powerToDb(powers[0] / powers[1])) > UNALIKE_DB) return 0;
  const db = powerToDb(Math.min(...sides.map(meanSquare)) / quantum ** 2);
  return Math.min(MOST_STRENGTH_DB, Math.round(10 * db) / 10);
}

/** The runs within `span` that cut into sound, in order: those to fill, and those too long for it. */
export function findDropouts(
  samples: Float32Array,
  sampleRate: number,
  span: Span,
): { dropouts: StillRun[]; gaps: StillRun[] } {
  const cutting = (tolerance: number): StillRun[] =>
    runsOf(samples, span, tolerance)
      .filter((run) => lengthOf(run) <= LONGEST_GAP_SECONDS * sampleRate)
      .filter((run) => run.startSample > span.startSample && run.endSample < span.endSample)
      .map((run) => ({ ...run, strength: strengthOf(samples, sampleRate, run, tolerance) }))
      .filter(({ strength }) => strength > 0);
  const exact = cutting(0);
  const dithered = cutting(DITHER).filter((run) => !overlapsAny(exact, run));
  const runs = [...exact, ...dithered].sort((a, b) => a.startSample - b.startSample);
  const isShort = (run: Span): boolean => lengthOf(run) <= LONGEST_DROPOUT_SECONDS * sampleRate;
  return { dropouts: runs.filter(isShort), gaps: runs.filter((run) => !isShort(run)) };
}
