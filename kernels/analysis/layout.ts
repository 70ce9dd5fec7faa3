// The ways into the lanes and out of them.
import { add, all, mul, STEP, storeTransposed, sub } from './lanes';

/** Makes a plane of four columns that lie one after another. */
export function zip(from: usize, plane: usize, last: usize): void {
  const column = last / 4 + 4;
  for (let at = plane; at < plane + last; at += 4 * STEP, from += STEP) {
    const a = v128.load(from);
    const b = v128.load(from + column);
    const c = v128.load(from + column * 2);
    const d = v128.load(from + column * 3);
    inline.always(storeTransposed(a, b, c, d, at, at + 16, at + 32, at + 48));
  }
  for (let lane: usize = 0; lane < 4; lane++)
    store<f32>(plane + last + 4 * lane, load<f32>(from + lane * column));
}

/** Writes the four columns of a plane one after another. */
export function unzip(plane: usize, to: usize, last: usize): void {
  const column = last / 4 + 4;
  for (let at = plane; at < plane + last; at += 4 * STEP, to += STEP) {
    storeTransposed(
      v128.load(at),
      v128.load(at, 16),
      v128.load(at, 32),
      v128.load(at, 48),
      to,
      to + column,
      to + 2 * column,
      to + 3 * column,
    );
  }
  for (let lane: usize = 0; lane < 4; lane++)
    store<f32>(to + lane * column, load<f32>(plane + last + 4 * lane));
}

/** Turns `count` floats from 0 to 1 into bytes, in place. It may run over by up to 15. */
export function toBytes(floats: usize, count: usize): void {
  for (let done: usize = 0; done < count; done += 16) {
    const at = floats + 4 * done;
    const low = i16x8.narrow_i32x4_s(byteOf(v128.load(at)), byteOf(v128.load(at, 16)));
    const high = i16x8.narrow_i32x4_s(byteOf(v128.load(at, 32)), byteOf(v128.load(at, 48)));
    v128.store(floats + done, i8x16.narrow_i16x8_u(low, high));
  }
}

/** Adding 2²³ leaves the rounded value in the lowest bits. */
function byteOf(share: v128): v128 {
  return v128.and(add(mul(share, all(255)), all(8388608)), i32x4.splat(255));
}

/**
 * Bins to the rows of a screen, `stride` bytes apart, as packed cells. `edges` are floats in bins,
 * from the top down. A row takes its loudest bin, or where it holds none is interpolated.
 */
export function toRows(
  magnitudes: usize,
  lambdas: usize,
  edges: usize,
  rows: usize,
  to: usize,
  stride: usize,
): void {
  for (const end = edges + rows * 4; edges < end; edges += 4, to += stride) {
    const high = load<f32>(edges);
    const low = load<f32>(edges, 4);
    let level = all(0);
    let lambda = all(0);
    if (high - low >= 1) {
      const top = <usize>(<i32>high) * STEP;
      for (let at = <usize>(<i32>ceil(low)) * STEP; at <= top; at += STEP) {
        const value = v128.load(magnitudes + at);
        lambda = v128.bitselect(v128.load(lambdas + at), lambda, i32x4.gt_s(value, level));
        level = i32x4.max_s(level, value);
      }
    } else {
      const bin = (high + low) / 2;
      const share = bin - floor(bin);
      const below = <usize>(<i32>bin) * STEP;
      const above = <usize>(<i32>ceil(bin)) * STEP;
      const from = f32x4.convert_i32x4_s(v128.load(magnitudes + below));
      const rise = sub(f32x4.convert_i32x4_s(v128.load(magnitudes + above)), from);
      level = i32x4.trunc_sat_f32x4_s(add(from, mul(all(share), rise)));
      lambda = v128.load(lambdas + (share < 0.5 ? below : above));
    }
    v128.store(to, inline.always(packed(level, lambda)));
  }
}

/** `toRows` for sharpened cells, each a line at its `places` bins, and at least `thickness` bins thick. */
export function linesToRows(
  magnitudes: usize,
  lambdas: usize,
  edges: usize,
  rows: usize,
  to: usize,
  stride: usize,
  places: usize,
  thickness: f32,
  lastBin: f32,
): void {
  for (const end = edges + rows * 4; edges < end; edges += 4, to += stride) {
    const margin = max<f32>(0, thickness - (load<f32>(edges) - load<f32>(edges, 4))) / 2;
    const high = min(lastBin, load<f32>(edges) + margin);
    const low = max<f32>(0, load<f32>(edges, 4) - margin);
    let level = all(0);
    let lambda = all(0);
    const top = <usize>(<i32>(high + 0.5)) * STEP;
    for (let at = <usize>(<i32>(low + 0.5)) * STEP; at <= top; at += STEP) {
      const place = v128.load(places + at);
      const isInside = v128.and(f32x4.ge(place, all(low)), f32x4.le(place, all(high)));
      const value = v128.and(v128.load(magnitudes + at), isInside);
      lambda = v128.bitselect(v128.load(lambdas + at), lambda, i32x4.gt_s(value, level));
      level = i32x4.max_s(level, value);
    }
    v128.store(to, inline.always(packed(level, lambda)));
  }
}

function packed(magnitude: v128, lambda: v128): v128 {
  return v128.or(v128.andnot(magnitude, i32x4.splat(255)), inline.always(byteOf(lambda)));
}
