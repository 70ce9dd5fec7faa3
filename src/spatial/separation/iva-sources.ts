// Separation in a room: AuxIVA from a generous first guess, dropping outputs that are not sources.
import { stepOf, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import type { Bearing } from '../arrivals';
import { meanDirection } from '../harmonics';
import { binsOf, frameCountOf, spectraOf } from '../../dsp/spectra';
import { frameSizeNear } from '../../dsp/windows';
import { swingDb } from './activity';
import { auxIva, flatStart, type Bins, type Start, type Stage } from './aux-iva';
import type { Segment } from './segment';
import { candidatesOf, isNear, weakestImpostor, type Candidate } from './candidates';
import { firstGuess } from './first-guess';
import { FRAME_SIZES } from './plan';

/** Frames should outlast most of the reverberation. */
const FRAME_SECONDS = 0.45;
/** Frames are shortened until each channel has this many to learn from. */
const LEAST_FRAMES_PER_CHANNEL = 12;
/** A few hundred bins tell when each source sounds as well as thousands do. */
const LEARNING = { band: { lowHz: 100, highHz: 7000 }, bins: 300 };
const STAGES = {
  trial: { iterations: 1, freedom: 0 },
  /** Without a good start, bands that were free would each settle on a different source. */
  blind: { iterations: 30, freedom: 0 },
  main: { iterations: 15, freedom: 0.7 },
};
const LEAST_SWING_DB = 3;

export function ivaFrameSize({ channels, sampleRate }: Segment): number {
  const longest = frameSizeNear(FRAME_SECONDS, sampleRate);
  const leastFrames = LEAST_FRAMES_PER_CHANNEL * Math.max(4, channels.length);
  const fits = (size: number): boolean =>
    size <= longest && frameCountOf(channels[0].length, size) >= leastFrames;
  return FRAME_SIZES.findLast(fits) ?? FRAME_SIZES[0];
}

/** Evenly spaced in the square root of frequency, so that the low bands get their share. */
function learningBins(segment: Segment): Bins {
  const frameSize = ivaFrameSize(segment);
  const inBand = binsOf(LEARNING.band, frameSize, segment.sampleRate);
  const [low, high] = [Math.sqrt(inBand[0]), Math.sqrt(inBand[inBand.length - 1])];
  const roots = range(LEARNING.bins).map((step) => low + ((high - low) * step) / LEARNING.bins);
  const chosen = [...new Set(roots.map((root) => Math.round(root ** 2)))];
  return spectraOf(segment.channels, frameSize, chosen).map((values, index) => ({
    values,
    hz: (chosen[index] * segment.sampleRate) / frameSize,
  }));
}

/** With `wanted`, that many sources are kept, unless they are steady noise from nowhere. */
export function ivaSources(
  segment: Segment,
  bearings: readonly Bearing[],
  wanted: number | undefined,
  job: Job,
): Candidate[] {
  const bins = learningBins(segment);
  const learn = (starts: readonly Start[], stage: Stage, step: Job): Candidate[] => {
    if (starts.length === 0) return [];
    return candidatesOf(auxIva(bins, starts, stage, step), bins, segment.order !== undefined);
  };
  const bearingOf = (candidate: Candidate): Bearing | undefined =>
    bearings.find((bearing) => bearing.isClear && isNear(candidate, bearing));
  const isAttested = (candidate: Candidate): boolean => bearingOf(candidate) !== undefined;

  // Given time, the filters would find a rise and fall even in steady noise, so that is judged first.
  const guesses = firstGuess(segment, bearings, wanted).map((weights) => flatStart(weights, bins));
  const lively = learn(guesses, STAGES.trial, stepOf(job, 0, 0.05)).filter(
    (candidate) => isAttested(candidate) || swingDb(candidate.activity) > LEAST_SWING_DB,
  );
  const started = lively.every(isAttested)
    ? lively
    : learn(lively, STAGES.blind, stepOf(job, 0.05, 0.5));
  let candidates = learn(started, STAGES.main, stepOf(job, 0.5, 1));
  while (wanted === undefined) {
    const impostor = weakestImpostor(candidates, isAttested);
    if (!impostor) break;
    const rest = candidates.filter((candidate) => candidate !== impostor);
    candidates = learn(rest, STAGES.main, { signal: job.signal });
  }
  // Reflections mislead the onsets and the filters in different ways, so their mean is better than either.
  return candidates.map((candidate) => {
    const views = [candidate.direction, bearingOf(candidate)?.direction].filter(
      (view) => view !== undefined,
    );
    return views.length < 2 ? candidate : { ...candidate, direction: meanDirection(views, [1, 1]) };
  });
}
