// The rules that choose in each cell alone. `layers` are planes, `stride`
// bytes apart, for λ = 0, 0.1 and so on.
import { add, all, mul, STEP, sub } from './lanes';

const LAYERS: usize = 10;

/** Each layer is first multiplied by its float in `tilts`. */
export function loudest(
  layers: usize,
  stride: usize,
  tilts: usize,
  picture: usize,
  lambdas: usize,
  last: usize,
): void {
  for (let at: usize = 0; at <= last; at += STEP) {
    let most = mul(v128.load32_splat(tilts), v128.load(layers + at));
    let lambda = all(0);
    for (let layer: usize = 1; layer < LAYERS; layer++) {
      const value = mul(
        v128.load32_splat(tilts + layer * 4),
        v128.load(layers + layer * stride + at),
      );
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
