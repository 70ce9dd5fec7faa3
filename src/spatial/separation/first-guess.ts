// Where AuxIVA starts from. It offers too many sources rather than too few.
import { Matrix, solve } from 'ml-matrix';
import { range } from '../../core/numbers';
import { crossProducts, rowsFrom } from '../../dsp/rows';
import { indexOfLargest } from '../../dsp/statistics';
import type { Bearing } from '../arrivals';
import { degreesBetween, harmonics, spreadDirections, type Direction } from '../harmonics';
import { principalAxes, squareMatrix } from '../../dsp/vectors';
import type { Segment } from './segment';

const MOST_GUESSES = 10;
/** Where no direction stands out clearly, AuxIVA is left to look for this many sources. */
const BLIND_GUESSES = 4;

/** Beams that each pass one direction and put a null on the others. */
function nullingBeams(order: number, directions: readonly Direction[]): number[][] {
  const waves = new Matrix(directions.map((direction) => harmonics(order, direction)));
  const loading = Matrix.eye(waves.rows).mul(0.01 * waves.columns);
  return solve(waves.mmul(waves.transpose()).add(loading), waves).to2DArray();
}

/** Adds directions in the widest gaps until there are `count`. */
function filledUp(directions: readonly Direction[], count: number): Direction[] {
  const spare = spreadDirections(100);
  const filled = directions.slice(0, count);
  while (filled.length < count) {
    const gaps = spare.map((one) => Math.min(...filled.map((other) => degreesBetween(one, other))));
    filled.push(spare[indexOfLargest(gaps)]);
  }
  return filled;
}

/** Weights on the channels, one set for each source to look for. */
export function firstGuess(
  segment: Segment,
  bearings: readonly Bearing[],
  wanted?: number,
): number[][] {
  const { channels, order } = segment;
  const most = Math.min(channels.length, wanted ?? MOST_GUESSES);
  if (order === undefined) {
    const axes = principalAxes(squareMatrix(crossProducts(rowsFrom(channels))));
    const live = range(most).filter((index) => axes[index].power > 1e-7 * axes[0].power);
    return live.map((index) => axes[index].axis);
  }
  const clearCount = bearings.filter(({ isClear }) => isClear).length;
  const isSettled = clearCount > 0 && clearCount === bearings.length;
  const count = wanted ?? (isSettled ? clearCount : Math.max(BLIND_GUESSES, clearCount + 1));
  const directions = bearings.map(({ direction }) => direction);
  return nullingBeams(order, filledUp(directions, Math.min(most, count)));
}
