// Gains from two planes. `gains` may be either of them.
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

/** Turns powers into magnitudes. */
export function takeRoots(plane: usize, bytes: usize): void {
  for (let at = plane; at < plane + bytes; at += VECTOR) v128.store(at, f32x4.sqrt(v128.load(at)));
}

/** 1 / (1 + (`bias` · `rival` / `own`)²): the share of a cell that `own` wins. */
export function contest(own: usize, rival: usize, bytes: usize, bias: f32, gains: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const odds = div(mul(all(bias), v128.load(rival + at)), add(all(TINY), v128.load(own + at)));
    v128.store(gains + at, div(all(1), add(all(1), mul(odds, odds))));
  }
}
