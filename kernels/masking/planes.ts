// Neighbourhoods of cells. Beyond its first and last frame and bin, a plane repeats them.
// `scratch` has room for two rows, and for the bin radius and two vectors more on each side.
import { add, addTo, all, mul, sub, VECTOR } from '../fourier/vectors';

function rowNear(plane: usize, frame: i32, count: i32, rowBytes: usize): usize {
  return plane + rowBytes * max(0, min(count - 1, frame));
}

/** Repeats a row's first and last bin for `reach` bytes outward. */
function extend(row: usize, rowBytes: usize, reach: usize): void {
  const last = row + rowBytes - VECTOR;
  const lowest = load<f32>(row);
  const highest = load<f32>(last);
  for (let at: usize = 4; at <= reach; at += 4) store<f32>(row - at, lowest);
  for (let at: usize = 4; at < reach + VECTOR; at += 4) store<f32>(last + at, highest);
}

/** `to` = `weight` · `from`, or that added to what it holds. */
function weighRow(from: usize, weight: f32, rowBytes: usize, to: usize, isFirst: bool): void {
  const weights = all(weight);
  if (isFirst) {
    for (let at: usize = 0; at < rowBytes; at += VECTOR)
      v128.store(to + at, mul(weights, v128.load(from + at)));
  } else {
    for (let at: usize = 0; at < rowBytes; at += VECTOR)
      inline.always(addTo(to + at, mul(weights, v128.load(from + at))));
  }
}

function triangle(offset: i32, radius: i32): f32 {
  return <f32>(radius + 1 - abs(offset)) / <f32>((radius + 1) * (radius + 1));
}

/** A mean under triangular weights. It sums afresh, so the values may span any range. */
export function blur(
  from: usize,
  count: i32,
  rowBytes: usize,
  frameRadius: i32,
  binRadius: i32,
  to: usize,
  scratch: usize,
): void {
  const row = scratch + 4 * binRadius;
  for (let frame = 0; frame < count; frame++, to += rowBytes) {
    for (let offset = -frameRadius; offset <= frameRadius; offset++) {
      const near = rowNear(from, frame + offset, count, rowBytes);
      weighRow(near, triangle(offset, frameRadius), rowBytes, row, offset == -frameRadius);
    }
    extend(row, rowBytes, 4 * binRadius);
    for (let offset = -binRadius; offset <= binRadius; offset++) {
      weighRow(row + 4 * offset, triangle(offset, binRadius), rowBytes, to, offset == -binRadius);
    }
  }
}

/** Replaces each value by the sum of all up to it. */
function accumulate(row: usize, bytes: usize): void {
  let carried = all(0);
  for (let at = row; at < row + bytes; at += VECTOR) {
    let sums = v128.load(at);
    sums = add(sums, f32x4.shuffle(all(0), sums, 3, 4, 5, 6));
    sums = add(sums, f32x4.shuffle(all(0), sums, 2, 3, 4, 5));
    v128.store(at, add(sums, carried));
    carried = add(carried, f32x4.shuffle(sums, sums, 3, 3, 3, 3));
  }
}

/** A plain mean of values held to `ceiling`, by running sums. It errs by about ceiling / 10⁴. */
export function average(
  from: usize,
  count: i32,
  rowBytes: usize,
  frameRadius: i32,
  binRadius: i32,
  ceiling: f32,
  to: usize,
  scratch: usize,
): void {
  const most = all(ceiling);
  const area = (2 * frameRadius + 1) * (2 * binRadius + 1);
  const share = all(1 / <f32>area);
  const reach: usize = 4 * binRadius;
  const sums = scratch;
  const start = scratch + rowBytes;
  const row = start + reach + 4;
  memory.fill(sums, 0, rowBytes);
  for (let frame = -frameRadius - 1; frame < frameRadius; frame++) {
    const near = rowNear(from, frame, count, rowBytes);
    for (let at: usize = 0; at < rowBytes; at += VECTOR)
      inline.always(addTo(sums + at, f32x4.pmin(most, v128.load(near + at))));
  }
  for (let frame = 0; frame < count; frame++, to += rowBytes) {
    const coming = rowNear(from, frame + frameRadius, count, rowBytes);
    const going = rowNear(from, frame - frameRadius - 1, count, rowBytes);
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      const gained = f32x4.pmin(most, v128.load(coming + at));
      const sum = add(v128.load(sums + at), sub(gained, f32x4.pmin(most, v128.load(going + at))));
      v128.store(sums + at, sum);
      v128.store(row + at, sum);
    }
    extend(row, rowBytes, reach + 4);
    accumulate(start, rowBytes + 2 * reach + 4);
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      const sum = sub(v128.load(row + reach + at), v128.load(start + at));
      v128.store(to + at, f32x4.pmax(all(0), mul(share, sum)));
    }
  }
}

/** Multiplies every row by `factors`. */
export function scaleRows(plane: usize, count: usize, rowBytes: usize, factors: usize): void {
  for (let row = plane; row < plane + count * rowBytes; row += rowBytes) {
    for (let at: usize = 0; at < rowBytes; at += VECTOR)
      v128.store(row + at, mul(v128.load(row + at), v128.load(factors + at)));
  }
}

/** Each cell of `to` takes the nearest of `from`, whose frame is `firstFrame` for the first row. */
export function regrid(
  from: usize,
  fromCount: i32,
  fromRowBytes: usize,
  firstFrame: f64,
  framesPerFrame: f64,
  to: usize,
  count: i32,
  rowBytes: usize,
): void {
  const lastBin = <u32>(rowBytes / 4 - 4);
  const fromLastBin = <u32>(fromRowBytes / 4 - 4);
  const shift = ctz(lastBin);
  for (let frame = 0; frame < count; frame++, to += rowBytes) {
    const nearest = <i32>Math.round(firstFrame + framesPerFrame * frame);
    const row = rowNear(from, nearest, fromCount, fromRowBytes);
    v128.store(to + rowBytes - VECTOR, v128.load32_splat(row + 4 * fromLastBin));
    for (let bin: u32 = 0, place = lastBin / 2; bin < lastBin; bin++, place += fromLastBin)
      store<f32>(to + 4 * bin, load<f32>(row + 4 * (place >> shift)));
  }
}
