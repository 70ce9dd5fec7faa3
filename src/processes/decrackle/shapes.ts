// The shapes of a recording's ticks. The stylus, the preamplifier and any codec give all of them
// a family likeness, and knowing it lets the part of a tick that the music hides be removed too.
// They are learnt as in factor analysis, by expectation and maximisation.
import { range } from '../../core/numbers';
import { dot } from '../../dsp/statistics';
import { principalAxes, squareMatrix, sumOf } from '../../dsp/vectors';
import { correlate, solveSymmetric } from '../../restore/kernel';
import { waveformOf, type Pursuit } from './pursuit';
import { SHAPE_COUNT, tickLengthAt } from './scale';
import type { Shapes } from './whitened';

/** What some ticks say of their shapes. Those of several excerpts add up. */
export interface Lesson {
  /** For each pair of shapes, the first row of its Toeplitz block in the normal equations. */
  readonly blocks: Float64Array;
  readonly right: Float64Array;
  /** The second moments of the amounts. */
  readonly moments: Float64Array;
}

/** The share of a tick that comes before its peak. */
const LEAD = 0.25;
/** Bells to start from, by their deviation in seconds: an impulse, and ticks that end at 22, 15 and 10 kHz. */
const FIRST_WIDTHS = [0, 30e-6, 45e-6, 70e-6];
const FIRST_BELLS = [
  { shift: 0, height: 1 },
  { shift: 1, height: 0.5 },
  { shift: -1, height: 0.3 },
  { shift: 2, height: 0.3 },
];
/** Beyond this evidence a tick teaches no more, so that one loud click does not set the shapes. */
const FULL_EVIDENCE = 300;
/** The prior that shapes die away: its precision at the peak, and how often that grows e-fold in a tick. */
const [PEAK_PRECISION, DECAYS] = [9, 6];

export function firstShapes(sampleRate: number): Shapes[] {
  const length = tickLengthAt(sampleRate);
  const widths = FIRST_WIDTHS.map((seconds) => seconds * sampleRate).filter(
    (one) => one === 0 || one > 0.6,
  );
  return widths.map((width) =>
    FIRST_BELLS.map(({ shift, height }) =>
      range(length).map((n) => {
        const distance = n - LEAD * length - shift * Math.max(1, 1.5 * width);
        return height * (width ? Math.exp(-0.5 * (distance / width) ** 2) : Number(distance === 0));
      }),
    ),
  );
}

export function lessonOf({ ticks, whitened }: Pursuit, shapes: Shapes): Lesson {
  const { length } = shapes[0];
  const blocks = new Float64Array(SHAPE_COUNT ** 2 * length);
  const right = new Float64Array(SHAPE_COUNT * length);
  const moments = new Float64Array(SHAPE_COUNT ** 2);
  whitened.update();
  const filters = whitened.filters();
  for (const tick of ticks) {
    const { startSample, amounts, covariance, evidence, scale, unrest } = tick;
    const filter = filters[Math.floor(startSample / whitened.stft.hop)];
    const weight = 1 / (unrest * (1 + evidence / FULL_EVIDENCE));
    const bothSides = new Float64Array(2 * length - 1);
    for (let lag = 0; lag < length; lag++)
      bothSides[length - 1 - lag] = bothSides[length - 1 + lag] = filter[lag];
    const whitenedOwn = correlate(waveformOf(tick, shapes), bothSides).reverse();
    for (let n = 0; n < length; n++) {
      const seen = whitened.values[startSample + n] + whitenedOwn[n];
      for (let k = 0; k < SHAPE_COUNT; k++) right[k * length + n] += weight * amounts[k] * seen;
    }
    for (let pair = 0; pair < SHAPE_COUNT ** 2; pair++) {
      const product = amounts[Math.floor(pair / SHAPE_COUNT)] * amounts[pair % SHAPE_COUNT];
      const moment = product + unrest * covariance[pair];
      moments[pair] += moment / scale;
      for (let lag = 0; lag < length; lag++)
        blocks[pair * length + lag] += weight * moment * filter[lag];
    }
  }
  return { blocks, right, moments };
}

/** The likeliest shapes, scaled so that their amounts are independent and alike, with an energy of 1 in all. */
export function shapesFrom(lessons: readonly Lesson[]): Shapes | undefined {
  const total = (part: keyof Lesson): Float64Array =>
    lessons[0][part].map((_, n) => sumOf(lessons.map((lesson) => lesson[part][n])));
  const [blocks, right] = [total('blocks'), total('right')];
  const size = right.length;
  const length = size / SHAPE_COUNT;
  const matrix = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    const [i, n] = [Math.floor(row / length), row % length];
    for (let column = 0; column <= row; column++) {
      const pair = i * SHAPE_COUNT + Math.floor(column / length);
      matrix[row * size + column] = blocks[pair * length + Math.abs(n - (column % length))];
    }
    matrix[row * size + row] += PEAK_PRECISION * Math.exp(DECAYS * Math.abs(n / length - LEAD));
  }
  const solved = solveSymmetric(matrix, right)?.x;
  if (!solved) return undefined;
  const shapes = principalAxes(squareMatrix(total('moments'))).map(({ power, axis }) =>
    range(length).map(
      (n) =>
        Math.sqrt(Math.max(0, power)) *
        sumOf(axis.map((share, k) => share * solved[k * length + n])),
    ),
  );
  const norm = Math.sqrt(sumOf(shapes.map((shape) => dot(shape, shape))));
  return norm > 0
    ? shapes.map((shape) => shape.map((value) => Math.fround(value / norm)))
    : undefined;
}
