// Separation in a room: AuxIVA from a generous first guess, dropping outputs that are not sources.
import { stepOf, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { mixRows } from '../../dsp/rows';
import type { Bearing } from '../arrivals';
import { realGains } from '../complex';
import { degreesBetween, meanDirection } from '../harmonics';
import { binsOf, frameCountOf, frameSizeNear, powersOf, spectraOf } from '../spectra';
import { dot, sumOf } from '../vectors';
import { swingDb, type Activity } from './activity';
import { auxIva, flatFilters, type Bins, type IvaSource, type Stage } from './aux-iva';
import type { Block, Sighting } from './block';
import { locateColumns } from './columns';
import { echoScores, independenceOf } from './echoes';
import { firstGuess } from './first-guess';
import { NARROW_BAND } from './ica-sources';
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

const SAME_DIRECTION_DEGREES = 15;
const LEAST_SWING_DB = 3;
/** An output with a higher echo score is the others' reverberation. Less will do if it is quiet. */
const ECHO_LIMIT = { score: 0.55, lessPerDb: 0.03 };

export interface ActivitySighting extends Sighting {
  readonly activity: Activity;
}

type Candidate = IvaSource & ActivitySighting & { readonly echoScore: number };

export function ivaFrameSize({ channels, sampleRate }: Block): number {
  const longest = frameSizeNear(FRAME_SECONDS, sampleRate);
  const leastFrames = LEAST_FRAMES_PER_CHANNEL * Math.max(4, channels.length);
  const fits = (size: number): boolean =>
    size <= longest && frameCountOf(channels[0].length, size) >= leastFrames;
  return FRAME_SIZES.findLast(fits) ?? FRAME_SIZES[0];
}

/** Evenly spaced in the square root of frequency, so that the low bands get their share. */
function thinned(bins: readonly number[], most: number): number[] {
  const [low, high] = [Math.sqrt(bins[0]), Math.sqrt(bins[bins.length - 1])];
  return [
    ...new Set(range(most).map((step) => Math.round((low + ((high - low) * step) / most) ** 2))),
  ];
}

function isAccurate(hz: number): boolean {
  return hz >= NARROW_BAND.lowHz && hz <= NARROW_BAND.highHz;
}

function describe(
  sources: readonly IvaSource[],
  spectra: Bins,
  { channels, order }: Block,
): Candidate[] {
  const scores = echoScores(
    spectra.map(({ values }, bin) => {
      const outputs = mixRows(realGains(sources.map(({ filters }) => filters[bin])), values);
      return powersOf(
        outputs,
        sources.map(({ columns }) => dot(columns[bin], columns[bin])),
      );
    }),
  );
  return sources.map((source, index) => {
    const { columns, energies } = source;
    const powers = range(channels.length).map((channel) =>
      sumOf(
        columns.map((a, bin) => energies[bin] * (a[2 * channel] ** 2 + a[2 * channel + 1] ** 2)),
      ),
    );
    const found = { ...source, powers, signature: columns, echoScore: scores[index] };
    if (order === undefined) return { ...found, confidence: independenceOf(scores[index]) };
    const { direction, correlation } = locateColumns(
      columns.filter((_, bin) => isAccurate(spectra[bin].hz)),
    );
    return { ...found, direction, confidence: correlation };
  });
}

function isNear({ direction }: Sighting, other: Pick<Sighting, 'direction'>): boolean {
  if (!direction || !other.direction) return false;
  return degreesBetween(direction, other.direction) < SAME_DIRECTION_DEGREES;
}

/** The weakest output that is a louder one over again, or reverberation, or mere residue. */
function weakestImpostor(
  candidates: readonly Candidate[],
  isAttested: (candidate: Candidate) => boolean,
): Candidate | undefined {
  const ranked = candidates.toSorted((a, b) => sumOf(b.powers) - sumOf(a.powers));
  return ranked.findLast((candidate, rank) => {
    if (ranked.slice(0, rank).some((stronger) => isNear(candidate, stronger))) return true;
    if (rank === 0 || isAttested(candidate)) return false;
    const dbDown = 10 * Math.log10(sumOf(ranked[0].powers) / sumOf(candidate.powers));
    return candidate.echoScore > ECHO_LIMIT.score - ECHO_LIMIT.lessPerDb * dbDown;
  });
}

/** With `wanted`, that many sources are kept, unless they are steady noise from nowhere. */
export function ivaSources(
  block: Block,
  bearings: readonly Bearing[],
  wanted: number | undefined,
  job: Job,
): ActivitySighting[] {
  const frameSize = ivaFrameSize(block);
  const bins = thinned(binsOf(LEARNING.band, frameSize, block.sampleRate), LEARNING.bins);
  const spectra = spectraOf(block.channels, frameSize, bins).map((values, index) => ({
    values,
    hz: (bins[index] * block.sampleRate) / frameSize,
  }));
  const learn = (
    from: readonly Pick<IvaSource, 'filters'>[],
    stage: Stage,
    step: Job,
  ): Candidate[] =>
    from.length === 0
      ? []
      : describe(
          auxIva(
            spectra,
            from.map(({ filters }) => filters),
            stage,
            step,
          ),
          spectra,
          block,
        );
  const bearingOf = (candidate: Candidate): Bearing | undefined =>
    bearings.find((bearing) => bearing.isClear && isNear(candidate, bearing));
  const isAttested = (candidate: Candidate): boolean => bearingOf(candidate) !== undefined;

  // Given time, the filters would find a rise and fall even in steady noise, so that is judged first.
  const guesses = firstGuess(block, bearings, wanted).map((weights) => ({
    filters: flatFilters(weights, bins.length),
  }));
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
