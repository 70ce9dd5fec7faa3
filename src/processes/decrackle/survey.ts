// Learns a recording's crackle from excerpts, and measures it.
import type { Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import { runAll } from '../../core/parallel';
import { blocksOf, type Span } from '../../core/span';
import { dot, indexOfLargest, powerToDb, quantile } from '../../dsp/statistics';
import { sumOf } from '../../dsp/vectors';
import { sampleSelection, type Selection } from '../../flow/sampling';
import { FAINTEST_DB, USUAL_THRESHOLD, type Crackle } from './findings';
import { frameSizeAt } from './scale';
import { firstShapes, shapesFrom } from './shapes';
import { task, type Study } from './study.task';
import type { Shapes } from './whitened';

const EXCERPTS = { count: 6, seconds: 0.6 };
/** Rounds of learning. Where the first few find no crackle, the rest are spared. */
const [LEAST_LESSONS, MOST_LESSONS] = [3, 6];
/** Rounds of each search. */
const ROUNDS = { choosing: 2, learning: 4 };
const FEWEST_TO_LEARN_FROM = 10;
/** Far more than Gaussian noise reaches. */
const SURE_EVIDENCE = 30;
/**
 * Crackle goes on all the time, and a voice's or a drum's own ticks do not. It is present if three
 * in four windows hold this many sure ticks. Six transfers of discs had 4 to 29, and most clean sound under 3.
 */
const [WINDOW_SECONDS, LEAST_IN_A_WINDOW] = [0.1, 3];

const FEWEST_WINDOWS = 4;
/** Where trains of pulses come to more than this many times the ticks, the shapes are an instrument's. */
const MOST_MUSIC = 1;

interface Excerpt {
  readonly samples: Float32Array;
  /** Without the margins. */
  readonly span: Span;
}

function measured(
  excerpts: readonly Excerpt[],
  studies: readonly Study[],
  sampleRate: number,
): Omit<Crackle, 'shapes'> {
  const energy = sumOf(excerpts.map(({ samples }) => dot(samples, samples)));
  const levelDb = powerToDb(sumOf(studies.map(({ crackleEnergy }) => crackleEnergy)) / energy);
  const counts = excerpts.flatMap(({ samples, span }, at) => {
    const sure = studies[at].ticks.filter(({ evidence }) => evidence > SURE_EVIDENCE);
    return [...blocksOf(span, Math.ceil(WINDOW_SECONDS * sampleRate))]
      .filter(({ startSample, endSample }) =>
        samples.subarray(startSample, endSample).some(Boolean),
      )
      .map(
        (window) =>
          sure.filter(({ startSample: n }) => n >= window.startSample && n < window.endSample)
            .length,
      );
  });
  const isMusic =
    sumOf(studies.map(({ musicCount }) => musicCount)) > MOST_MUSIC * countOf(studies);
  return {
    isPresent:
      !isMusic &&
      counts.length >= FEWEST_WINDOWS &&
      quantile(Float64Array.from(counts), 0.25) >= LEAST_IN_A_WINDOW,
    ticksPerSecond: Math.round(sumOf(counts) / (counts.length * WINDOW_SECONDS)) || 0,
    levelDb: clamp(levelDb || FAINTEST_DB, FAINTEST_DB, 0),
  };
}

function countOf(studies: readonly Study[]): number {
  return sumOf(studies.map(({ ticks }) => ticks.length));
}

export async function surveyCrackle(
  input: Recording,
  selection: Selection,
  job: Job,
): Promise<Crackle> {
  const { sampleRate } = input;
  const margin = 2 * frameSizeAt(sampleRate);
  const excerpts = (await sampleSelection(input, selection, { ...EXCERPTS, margin })).map(
    ({ samples }) => ({
      samples,
      span: { startSample: margin, endSample: samples.length - margin },
    }),
  );
  const study = (shapes: Shapes, rounds: number, some = excerpts): Promise<Study[]> => {
    const search = { sampleRate, shapes, threshold: USUAL_THRESHOLD };
    const orders = some.map(({ samples, span }) => ({
      samples,
      search: { ...search, span },
      rounds,
    }));
    return runAll(task, orders, { ...job, onProgress: undefined });
  };

  const starts = firstShapes(sampleRate);
  const everyThird = excerpts.filter((_, at) => at % 3 === 0);
  const counts = [];
  for (const shapes of starts)
    counts.push(countOf(await study(shapes, ROUNDS.choosing, everyThird)));
  let shapes = starts[indexOfLargest(counts)];
  for (let lesson = 0; ; lesson++) {
    checkpoint(job, (lesson + 1) / (MOST_LESSONS + 2));
    const studies = await study(shapes, ROUNDS.learning);
    const found = measured(excerpts, studies, sampleRate);
    const isDone = lesson >= (found.isPresent ? MOST_LESSONS : LEAST_LESSONS);
    if (isDone || countOf(studies) < FEWEST_TO_LEARN_FROM) return { ...found, shapes };
    shapes = shapesFrom(studies.map((one) => one.lesson)) ?? shapes;
  }
}
