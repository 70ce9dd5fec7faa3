// Gains from two planes of power. `gains` may be either of them.
import { add, all, div, mul, VECTOR } from '../fourier/vectors';

const TINY: f32 = 1e-30;

/** gain = `scale` · `allowed` / `present`, and at most 1. */
export function limit(
  allowed: usize,
  present: usize,
  bytes: usize,
  scale: f32,
  gains: usize,
): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const most = mul(all(scale), v128.load(allowed + at));
    v128.store(gains + at, f32x4.pmin(all(1), div(most, add(all(TINY), v128.load(present + at)))));
  }
}

/** Wiener's gain, `wanted` / (`wanted` + `unwanted`). */
export function wiener(wanted: usize, unwanted: usize, bytes: usize, gains: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const power = add(all(TINY), v128.load(wanted + at));
    v128.store(gains + at, div(power, add(power, v128.load(unwanted + at))));
  }
}
