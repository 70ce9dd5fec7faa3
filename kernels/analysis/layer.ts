// From a spectrum to one layer's magnitudes. src/transform/layer.ts says what a layer is.
import { add, all, mul, norm, STEP, sub } from './lanes';

/** Σ decayʲ·x[j] for j from 1 to `count`, a multiple of four, where x[j] is j steps from `from`. */
function tail(from: usize, step: isize, count: isize, decay: f32): v128 {
  const r = all(decay);
  const r4 = all(decay * decay * decay * decay);
  let sum = all(0);
  for (let at = from + step * count; at != from; at -= 4 * step) {
    let four = add(v128.load(at - step), mul(r, v128.load(at)));
    four = add(v128.load(at - 2 * step), mul(r, four));
    four = add(v128.load(at - 3 * step), mul(r, four));
    sum = add(four, mul(r4, sum));
  }
  return mul(r, sum);
}

/**
 * y[j] = x[j] + decay·y[j − 1] for j from 1 to `count`, given y[0]. Four steps are taken at once
 * from the last y, so that the processor waits for one product in four.
 */
function sweep(x: usize, y: usize, step: isize, count: isize, decay: f32): void {
  const r = all(decay);
  const r2 = all(decay * decay);
  const r4 = all(<f32>(<f64>decay * decay * decay * decay));
  let state = v128.load(y);
  for (const end = x + step * count; x != end; x += 4 * step, y += 4 * step) {
    const x1 = v128.load(x + step);
    const x3 = v128.load(x + 3 * step);
    const firstPair = add(v128.load(x + 2 * step), mul(r, x1));
    const secondPair = add(v128.load(x + 4 * step), mul(r, x3));
    const y2 = add(firstPair, mul(r2, state));
    v128.store(y + step, add(x1, mul(r, state)));
    v128.store(y + 2 * step, y2);
    v128.store(y + 3 * step, add(x3, mul(r, y2)));
    state = add(add(secondPair, mul(r2, firstPair)), mul(r4, state));
    v128.store(y + 4 * step, state);
  }
}

/**
 * Smooths the plane `from` into `to`, round the whole circle of bins. Past both ends the plane
 * continues as its mirror image times `parity`: 1 for real parts and −1 for imaginary ones.
 */
export function smooth(
  from: usize,
  to: usize,
  last: usize,
  parity: f32,
  decay: f32,
  reach: isize,
  passes: i32,
): void {
  const count = <isize>(last / STEP);
  const step = <isize>STEP;
  const r = all(decay);
  for (let pass = 0; pass < passes; pass++, from = to) {
    let below = mul(all(parity), tail(from, step, min(count, (reach + 3) & ~3), decay));
    if (reach > count) {
      const farSide = tail(from + last, -step, count, decay);
      below = add(below, mul(all(<f32>Math.pow(decay, count)), farSide));
    }
    v128.store(to, add(v128.load(from), below));
    sweep(from, to, step, count, decay);
    // The result is mirrored about Nyquist too, which fixes its value there.
    const top = add(v128.load(to + last), mul(mul(all(parity), r), v128.load(to + last - STEP)));
    const divisor = sub(all(1), all(parity * decay * decay));
    v128.store(to + last, f32x4.div(top, divisor));
    sweep(to + last, to + last, -step, count, decay);
  }
}

export function power(re: usize, im: usize, to: usize, last: usize): void {
  for (let at: usize = 0; at <= last; at += STEP)
    v128.store(to + at, norm(v128.load(re + at), v128.load(im + at)));
}

/** The gain comes first, because the square of an unscaled bin can overflow. */
export function magnitude(re: usize, im: usize, to: usize, last: usize, gain: f32): void {
  const g = all(gain);
  for (let at: usize = 0; at <= last; at += STEP)
    v128.store(to + at, f32x4.sqrt(norm(mul(g, v128.load(re + at)), mul(g, v128.load(im + at)))));
}

export function root(from: usize, to: usize, last: usize, gain: f32): void {
  const g = all(gain);
  for (let at: usize = 0; at <= last; at += STEP)
    v128.store(to + at, mul(g, f32x4.sqrt(v128.load(from + at))));
}
