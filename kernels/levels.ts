// Peaks, power and gain on rows of f32. See src/levels/.
import { add, all, laneSum, mul, reversed, sub, VECTOR } from './fourier/vectors';

/** A cell is 16 samples, and the interpolator reads as many on each side. */
const CELL: usize = 64;
const TAP_PAIRS: usize = 16;

function larger(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

function magnitudeAt(address: usize): v128 {
  return f32x4.abs(v128.load(address));
}

function largestLane(lanes: v128): f32 {
  const pairs = larger(lanes, reversed(lanes));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

export function peakOf(row: usize, count: usize): f32 {
  const end = row + 4 * count;
  let lanes = all(0);
  for (; row + VECTOR <= end; row += VECTOR) lanes = larger(lanes, magnitudeAt(row));
  for (; row < end; row += 4) lanes = larger(lanes, all(abs(load<f32>(row))));
  return largestLane(lanes);
}

export function energyOf(row: usize, count: usize): f32 {
  const end = row + 4 * count;
  let lanes = all(0);
  for (; row + VECTOR <= end; row += VECTOR)
    lanes = add(lanes, mul(v128.load(row), v128.load(row)));
  let sum = laneSum(lanes);
  for (; row < end; row += 4) sum += load<f32>(row) * load<f32>(row);
  return sum;
}

export function countFrom(row: usize, count: usize, level: f32): i32 {
  let found = 0;
  for (let n: usize = 0; n < count; n++) found += i32(abs(load<f32>(row + 4 * n)) >= level);
  return found;
}

function weighted(sum: v128, weight: usize, value: v128): v128 {
  return add(sum, mul(v128.load(weight), value));
}

function either(even: v128, odd: v128): v128 {
  return add(f32x4.abs(even), f32x4.abs(odd));
}

/**
 * The largest of the seven points that follow each of four samples. Points that mirror each other
 * about the middle are even ± odd, so one sum and one difference serve both.
 */
function between(at: usize, weights: usize): v128 {
  let middle = all(0);
  let even1 = middle;
  let even2 = middle;
  let even3 = middle;
  let odd1 = middle;
  let odd2 = middle;
  let odd3 = middle;
  for (let pair: usize = 0; pair < TAP_PAIRS; pair++, weights += 7 * VECTOR) {
    const before = v128.load(at - 4 * pair);
    const after = v128.load(at + 4 * pair, 4);
    const sum = add(before, after);
    const difference = sub(before, after);
    middle = weighted(middle, weights, sum);
    even1 = weighted(even1, weights + VECTOR, sum);
    odd1 = weighted(odd1, weights + 2 * VECTOR, difference);
    even2 = weighted(even2, weights + 3 * VECTOR, sum);
    odd2 = weighted(odd2, weights + 4 * VECTOR, difference);
    even3 = weighted(even3, weights + 5 * VECTOR, sum);
    odd3 = weighted(odd3, weights + 6 * VECTOR, difference);
  }
  const outer = larger(either(even1, odd1), either(even2, odd2));
  return larger(outer, larger(either(even3, odd3), f32x4.abs(middle)));
}

/** Raises each of `peaks` to its cell's true peak, unless no sample near the cell passes `quiet`. */
export function truePeaks(peaks: usize, row: usize, cells: i32, weights: usize, quiet: f32): void {
  let before = peakOf(row - CELL, 16);
  let own = peakOf(row, 16);
  for (let cell = 0; cell < cells; cell++, row += CELL, peaks += 4) {
    const after = peakOf(row + CELL, 16);
    let lanes = all(max(own, load<f32>(peaks)));
    if (max(own, max(before, after)) > quiet) {
      for (let at = row; at < row + CELL; at += VECTOR) lanes = larger(lanes, between(at, weights));
    }
    store<f32>(peaks, largestLane(lanes));
    before = own;
    own = after;
  }
}

/** Multiplies each cell by a gain that runs straight from one of `gains` to the next. */
export function ramp(row: usize, cells: i32, gains: usize): void {
  const firstShares = f32x4(0, 0.0625, 0.125, 0.1875);
  for (let cell = 0; cell < cells; cell++, gains += 4) {
    const start = all(load<f32>(gains));
    const rise = sub(all(load<f32>(gains, 4)), start);
    let shares = firstShares;
    for (const end = row + CELL; row < end; row += VECTOR, shares = add(shares, all(0.25)))
      v128.store(row, mul(v128.load(row), add(start, mul(rise, shares))));
  }
}
