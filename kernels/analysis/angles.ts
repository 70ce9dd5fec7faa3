// Phase, instantaneous frequency and sharpening. See "Phase and frequency" in docs/transform.md.
// `twiddles` holds exp(−2πi·k/size) for each bin k.
import { add, all, mul, STEP, sub } from './lanes';

const LAYERS: f32 = 10;

/** Replaces `next` by next·conj(now), whose angle is the advance of phase. Each is first scaled. */
export function advance(
  re: usize,
  im: usize,
  nextRe: usize,
  nextIm: usize,
  last: usize,
  gain: f32,
): void {
  const g = all(gain);
  for (let at: usize = 0; at <= last; at += STEP) {
    const a = mul(g, v128.load(re + at));
    const b = mul(g, v128.load(im + at));
    const c = mul(g, v128.load(nextRe + at));
    const d = mul(g, v128.load(nextIm + at));
    v128.store(nextRe + at, add(mul(c, a), mul(d, b)));
    v128.store(nextIm + at, sub(mul(d, a), mul(c, b)));
  }
}

/** The next slot of a spectrum that has only magnitudes, with each bin's frequency from its neighbours. */
export function estimateNext(
  magnitudes: usize,
  nextRe: usize,
  nextIm: usize,
  last: usize,
  twiddles: usize,
): void {
  const radiansPerBin = all((Mathf.PI * <f32>STEP) / <f32>last);
  for (let at: usize = 0; at <= last; at += STEP) {
    const own = v128.load(magnitudes + at);
    const below = v128.load(magnitudes + (at > 0 ? at - STEP : STEP));
    const above = v128.load(magnitudes + (at < last ? at + STEP : last - STEP));
    const offset = f32x4.div(sub(above, below), add(own, mul(all(0.5), add(above, below))));
    const across = mul(own, mul(offset, radiansPerBin));
    const cos = v128.load32_splat(twiddles + at / 2);
    const minusSin = v128.load32_splat(twiddles + at / 2, 4);
    v128.store(nextRe + at, add(mul(own, cos), mul(across, minusSin)));
    v128.store(nextIm + at, sub(mul(across, cos), mul(own, minusSin)));
  }
}

/** Adds a layer's plane to `sum`, where the cells' λ is within a step of the layer's. */
export function addNear(
  plane: usize,
  gain: f32,
  layer: f32,
  lambdas: usize,
  sum: usize,
  last: usize,
): void {
  for (let at: usize = 0; at <= last; at += STEP) {
    const distance = f32x4.abs(sub(mul(all(LAYERS), v128.load(lambdas + at)), all(layer)));
    const weight = mul(all(gain), f32x4.pmax(all(0), sub(all(1), distance)));
    v128.store(sum + at, add(v128.load(sum + at), mul(weight, v128.load(plane + at))));
  }
}

/** To 2·10⁻⁸ radians before rounding, by Abramowitz and Stegun's polynomial 4.4.49. */
function atan2(y: v128, x: v128): v128 {
  const across = f32x4.abs(x);
  const up = f32x4.abs(y);
  const ratio = f32x4.div(f32x4.pmin(across, up), f32x4.pmax(all(1e-37), f32x4.pmax(across, up)));
  const square = mul(ratio, ratio);
  let sum = add(all(-0.0161657367), mul(square, all(0.0028662257)));
  sum = add(all(0.0429096138), mul(square, sum));
  sum = add(all(-0.07528964), mul(square, sum));
  sum = add(all(0.1065626393), mul(square, sum));
  sum = add(all(-0.1420889944), mul(square, sum));
  sum = add(all(0.1999355085), mul(square, sum));
  sum = add(all(-0.3333314528), mul(square, sum));
  let angle = mul(ratio, add(all(1), mul(square, sum)));
  angle = v128.bitselect(sub(all(Mathf.PI / 2), angle), angle, f32x4.gt(up, across));
  angle = v128.bitselect(sub(all(Mathf.PI), angle), angle, f32x4.lt(x, all(0)));
  return v128.bitselect(f32x4.neg(angle), angle, f32x4.lt(y, all(0)));
}

export function phase(re: usize, im: usize, to: usize, last: usize): void {
  for (let at: usize = 0; at <= last; at += STEP)
    v128.store(to + at, atan2(v128.load(im + at), v128.load(re + at)));
}

/** From the result of `advance`, how many bins above its own each cell's frequency lies. */
export function offset(re: usize, im: usize, to: usize, last: usize, twiddles: usize): void {
  const binsPerRadian = all(<f32>(last / STEP) / Mathf.PI);
  for (let at: usize = 0; at <= last; at += STEP) {
    const cos = v128.load32_splat(twiddles + at / 2);
    const sin = v128.load32_splat(twiddles + at / 2, 4);
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    const angle = atan2(add(mul(x, sin), mul(y, cos)), sub(mul(x, cos), mul(y, sin)));
    v128.store(to + at, mul(angle, binsPerRadian));
  }
}

/** Maps −reach .. reach to 0 .. 1, in place. */
export function toShares(plane: usize, last: usize, reach: f32): void {
  for (let at = plane; at <= plane + last; at += STEP) {
    const share = add(all(0.5), mul(v128.load(at), all(0.5 / reach)));
    v128.store(at, f32x4.pmin(all(1), f32x4.pmax(all(0), share)));
  }
}

/**
 * Adds each cell's power to the bin nearest its frequency. `to` is four cleared planes, `stride`
 * bytes apart: that power, and of the loudest cell in it the magnitude, λ and frequency in bins.
 */
export function gather(
  magnitudes: usize,
  lambdas: usize,
  offsets: usize,
  to: usize,
  stride: usize,
  last: usize,
): void {
  const top = <f32>(last / STEP);
  for (let at: usize = 0; at < last + STEP; at += 4) {
    const place = <f32>(<i32>(at / STEP)) + load<f32>(offsets + at);
    const held: f32 = place > 0 ? (place < top ? place : top) : 0;
    const target = to + <usize>(<i32>(held + 0.5)) * STEP + (at % STEP);
    const magnitude = load<f32>(magnitudes + at);
    store<f32>(target, load<f32>(target) + magnitude * magnitude);
    if (magnitude <= load<f32>(target + stride)) continue;
    store<f32>(target + stride, magnitude);
    store<f32>(target + 2 * stride, load<f32>(lambdas + at));
    store<f32>(target + 3 * stride, held);
  }
}
