// A scratch across the grooves comes back on every turn, in nearly the same shape. The loud returns
// give the period and the shape, and a matched filter follows them to where they fade out.
import type { Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { firstEndingAfter, lengthOf, shifted, widened, type Span } from '../../core/span';
import { quantile } from '../../dsp/statistics';
import { burstOf, isMouth, type Defect } from '../defect';
import { cellLength } from '../scan';
import { clickOf, matchShape, refinedShape, shapeIn, sight, type Match } from './match';
import { isSureDefect, withMatches } from './merge';

/** Turns a minute: 33⅓ and 45 to within 5%, and the range that "78s" were cut at. */
const SPEEDS = [
  [31.6, 35],
  [42.7, 47.3],
  [70, 90],
];
/** A return is sought this near to where it is due. */
const DRIFT_SECONDS = 0.003;
/** Among crackle, chance lines up any number of weak events. A seed has few stronger ones near it. */
const SEED = { seconds: 1, mostStronger: 5 };
/** Doubtful events help to find the period, as long as some of the returns are sure. */
export const LEAST_SEED_DB = 10;
const FEWEST = { seeds: 3, sure: 2, returns: 4 };
/** The period follows this share of each turn's departure from it. */
const PERIOD_GAIN = 0.25;
/** A scratch has ended once so many turns in a row lack it. */
const MOST_MISSES = 4;
/** The shape is learnt from so many of the loudest. */
const MOST_LEARNT = 12;
/** Gaussian music reaches this score in about one window of a hundred. */
const LEAST_SCORE = 4;
/** From one return to the next, a scratch grows by no more than this. */
const MOST_GROWTH = 4;
/** The shape reaches this many cells beyond the burst, to leave room for delaying it. */
const SHAPE_MARGIN_CELLS = 2;

function seedsAmong(events: readonly Defect[], sampleRate: number): Defect[] {
  const listed = events.filter(
    (event) => event.kind !== 'dropout' && !isMouth(event) && event.strength >= LEAST_SEED_DB,
  );
  const bursts = listed.map(burstOf);
  return listed.filter((event) => {
    const { startSample, endSample } = widened(event, SEED.seconds * sampleRate);
    const near = listed.slice(
      firstEndingAfter(bursts, startSample),
      firstEndingAfter(bursts, endSample),
    );
    return near.filter(({ strength }) => strength > event.strength).length <= SEED.mostStronger;
  });
}

/** Each seed's start, as a span that can be searched for. */
function startsOf(seeds: readonly Defect[]): Span[] {
  return seeds.map(({ startSample }) => ({ startSample, endSample: startSample + 1 }));
}

/** The longest run of seeds, a turn or two apart, that begins with `first`. */
function runFrom(first: Defect, seedsIn: (span: Span) => Defect[], sampleRate: number): Defect[] {
  const after = ({ startSample }: Defect, from: number, to: number): Defect[] =>
    seedsIn({ startSample: startSample + from, endSample: startSample + to });
  const drift = DRIFT_SECONDS * sampleRate;
  const runs = SPEEDS.flatMap(([slow, fast]) =>
    after(first, (60 * sampleRate) / fast, (60 * sampleRate) / slow),
  ).map((second) => {
    const run = [first, second];
    let period = second.startSample - first.startSample;
    for (let turns = 1; turns <= 2; turns++) {
      const last = run[run.length - 1];
      const next = after(last, turns * period - drift, turns * period + drift).at(0);
      if (!next) continue;
      run.push(next);
      period = (next.startSample - last.startSample) / turns;
      turns = 0;
    }
    return run;
  });
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest), []);
}

/** The shape that the loudest of a run share, and where it lies in each of those. */
async function learn(
  recording: Recording,
  run: readonly Defect[],
): Promise<{ shape: Float64Array; matches: Match[] } | undefined> {
  const { sampleRate } = recording;
  const loudest = run.toSorted((a, b) => b.strength - a.strength).slice(0, MOST_LEARNT);
  const margin = SHAPE_MARGIN_CELLS * cellLength(sampleRate);
  const length = lengthOf(burstOf(loudest[0]));
  const sightOf = (seed: Defect, slack: number): ReturnType<typeof sight> => {
    const span = { startSample: seed.startSample, endSample: seed.startSample + length };
    const pulse = seed.kind === 'pulse' ? seed : undefined;
    return sight(recording, seed.channel, widened(span, margin + slack), pulse);
  };
  const drift = Math.round(DRIFT_SECONDS * sampleRate);
  const sightings = await Promise.all(loudest.map((seed) => sightOf(seed, drift)));
  const alike = (shape: Float64Array): Match[] =>
    sightings.map((sighting) => matchShape(shape, sighting)).filter(({ isAlike }) => isAlike);
  let shape = shapeIn(await sightOf(loudest[0], 0), sampleRate);
  for (let round = 0; round < 2; round++) {
    const matches = alike(shape);
    if (matches.length < 2) return undefined;
    shape = refinedShape(shape, matches, sampleRate);
  }
  const matches = alike(shape);
  return matches.length >= FEWEST.seeds ? { shape, matches } : undefined;
}

/** The returns beyond `from`, a `period` apart, which is negative to go back. */
async function follow(
  recording: Recording,
  shape: Float64Array,
  from: Match,
  firstPeriod: number,
): Promise<Match[]> {
  const drift = Math.round(DRIFT_SECONDS * recording.sampleRate);
  const returns: Match[] = [];
  let [last, period] = [from, firstPeriod];
  for (let turns = 1; turns <= MOST_MISSES; turns++) {
    const window = widened(shifted(last, Math.round(turns * period)), drift);
    if (window.startSample < 0 || window.endSample > recording.frameCount) break;
    const match = matchShape(shape, await sight(recording, from.sighting.channel, window));
    if (match.score < LEAST_SCORE || !match.isAlike || match.scale > MOST_GROWTH * last.scale)
      continue;
    returns.push(match);
    period += ((match.startSample - last.startSample) / turns - period) * PERIOD_GAIN;
    [last, turns] = [match, 0];
  }
  return returns;
}

interface Followed {
  readonly returns: readonly Defect[];
  readonly period: number;
}

/** The scratch that a run of seeds belongs to, unless they are unalike. */
async function scratchOf(
  recording: Recording,
  run: readonly Defect[],
): Promise<Followed | undefined> {
  const learnt = await learn(recording, run);
  if (!learnt) return undefined;
  const { shape, matches } = learnt;
  const firstTurn = run[1].startSample - run[0].startSample;
  const whole = run[run.length - 1].startSample - run[0].startSample;
  const turns = run
    .slice(1)
    .reduce(
      (sum, seed, at) => sum + Math.round((seed.startSample - run[at].startSample) / firstTurn),
      0,
    );
  const period = whole / turns;
  const [loudest] = matches;
  const earlier = await follow(recording, shape, loudest, -period);
  const later = await follow(recording, shape, loudest, period);
  const returns = [...earlier.reverse(), loudest, ...later].map((match) => clickOf(shape, match));
  return returns.length >= FEWEST.returns ? { returns, period } : undefined;
}

/** One channel's events, with each recurring scratch made a group and its faint returns added. */
export async function withRecurring(
  recording: Recording,
  events: readonly Defect[],
  firstGroup: number,
  job: Job,
): Promise<readonly Defect[]> {
  const seeds = seedsAmong(events, recording.sampleRate);
  const starts = startsOf(seeds);
  const among = ({ startSample, endSample }: Span): Defect[] =>
    seeds.slice(firstEndingAfter(starts, startSample), firstEndingAfter(starts, endSample));
  const used = new Set<Defect>();
  const unused = (span: Span): Defect[] => among(span).filter((seed) => !used.has(seed));
  let [all, group] = [events, firstGroup];
  for (const seed of seeds) {
    const run = used.has(seed) ? [] : runFrom(seed, unused, recording.sampleRate);
    if (run.length < FEWEST.seeds || !run.some(isSureDefect)) continue;
    checkpoint(job, seed.startSample / recording.frameCount);
    const scratch = await scratchOf(recording, run);
    const met = scratch?.returns.flatMap((one) => among(widened(one, lengthOf(one)))) ?? [];
    for (const one of [...run, ...met]) used.add(one);
    const sure = met.filter(isSureDefect);
    if (!scratch || sure.length < FEWEST.sure) continue;
    const rpm = Number(((60 * recording.sampleRate) / scratch.period).toFixed(2));
    const recurrence = { group: group++, rpm };
    // The faint returns are as sure as the scratch is.
    const strength = quantile(
      Float64Array.from(sure, (one) => one.strength),
      0.5,
    );
    all = withMatches(
      all,
      scratch.returns.map((one) => ({ ...one, strength, recurrence })),
    );
  }
  return all;
}
