// The rules that choose in each cell alone, and the way out of the lanes. `layers` are planes,
// `stride` bytes apart, for λ = 0, 0.1 and so on.
import { add, all, mul, STEP, storeTransposed, sub } from './lanes';

const LAYERS: usize = 10;

export function loudest(
  layers: usize,
  stride: usize,
  picture: usize,
  lambdas: usize,
  last: usize,
): void {
  for (let at: usize = 0; at <= last; at += STEP) {
    let most = v128.load(layers + at);
    let lambda = all(0);
    for (let layer: usize = 1; layer < LAYERS; layer++) {
      const value = v128.load(layers + layer * stride + at);
      lambda = v128.bitselect(all(<f32>layer / <f32>LAYERS), lambda, f32x4.gt(value, most));
      most = f32x4.pmax(most, value);
    }
    v128.store(picture + at, most);
    v128.store(lambdas + at, lambda);
  }
}

/** λ = 0.8·(1 − |X| / (threshold·average)), held from 0 to 0.5. The average is `gain` times its plane. */
export function whiten(plain: usize, average: usize, gain: f32, lambdas: usize, last: usize): void {
  for (let at: usize = 0; at <= last; at += STEP) {
    const share = f32x4.div(v128.load(plain + at), mul(all(gain), v128.load(average + at)));
    const lambda = mul(all(0.8), sub(all(1), share));
    v128.store(lambdas + at, f32x4.pmin(all(0.5), f32x4.pmax(all(0), lambda)));
  }
}

/** Interpolates between the two layers on either side of each cell's λ. */
export function follow(
  layers: usize,
  stride: usize,
  count: usize,
  picture: usize,
  lambdas: usize,
  last: usize,
): void {
  for (let at: usize = 0; at <= last; at += STEP) {
    let distance = mul(all(<f32>LAYERS), v128.load(lambdas + at));
    let sum = all(0);
    for (let layer: usize = 0; layer < count; layer++) {
      const weight = f32x4.pmax(all(0), sub(all(1), f32x4.abs(distance)));
      sum = add(sum, mul(weight, v128.load(layers + layer * stride + at)));
      distance = sub(distance, all(1));
    }
    v128.store(picture + at, sum);
  }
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
    const low = i16x8.narrow_i32x4_s(byteAt(at), byteAt(at + 16));
    const high = i16x8.narrow_i32x4_s(byteAt(at + 32), byteAt(at + 48));
    v128.store(floats + done, i8x16.narrow_i16x8_u(low, high));
  }
}

/** Adding 2²³ leaves the rounded value in the lowest bits. */
function byteAt(at: usize): v128 {
  return v128.and(add(mul(v128.load(at), all(255)), all(8388608)), i32x4.splat(255));
}
