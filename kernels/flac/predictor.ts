// The linear predictor of a FLAC subframe. Samples are whole numbers in float64, where every sum
// of products is exact, so the encoder predicts just what a decoder will.
import { dot } from '../dot-products';

export const ORDER: u32 = 8;
export const WEIGHT_BITS: u32 = 14;
/** As float64, the newest sample's first. */
export const WEIGHTS = memory.data(8 * 8, 8);
const CORRELATIONS = memory.data(9 * 8, 8);
const LARGEST_ERROR: f64 = 1073741824;

function at(array: usize, index: u32): f64 {
  return load<f64>(array + index * 8);
}

/** Tapers the first and the last quarter, much as the reference encoder's Tukey window does. */
function correlate(samples: usize, length: u32, tapered: usize): void {
  memory.copy(tapered, samples, length * 8);
  const taper = length >> 2;
  const step = 1 / f64(taper);
  for (let n: u32 = 0; n < taper; n++) {
    const x = (f64(n) + 0.5) * step;
    const gain = x * x * x * (10 + x * (6 * x - 15));
    const mirrored = tapered + (length - 1 - n) * 8;
    store<f64>(tapered + n * 8, gain * load<f64>(tapered + n * 8));
    store<f64>(mirrored, gain * load<f64>(mirrored));
  }
  for (let lag: u32 = 0; lag <= ORDER; lag++)
    store<f64>(CORRELATIONS + lag * 8, dot(tapered, tapered + lag * 8, length - lag));
}

/** Levinson's recursion. It stops at the order where rounding has used up the precision. */
function solve(): void {
  memory.fill(WEIGHTS, 0, ORDER * 8);
  let error = at(CORRELATIONS, 0);
  for (let order: u32 = 0; order < ORDER; order++) {
    let sum = at(CORRELATIONS, order + 1);
    for (let k: u32 = 0; k < order; k++) sum -= at(WEIGHTS, k) * at(CORRELATIONS, order - k);
    const reflection = sum / error;
    if (!(abs(reflection) < 1)) return;
    for (let k: u32 = 0; k + k < order; k++) {
      const near = at(WEIGHTS, k);
      const far = at(WEIGHTS, order - 1 - k);
      store<f64>(WEIGHTS + k * 8, near - reflection * far);
      store<f64>(WEIGHTS + (order - 1 - k) * 8, far - reflection * near);
    }
    store<f64>(WEIGHTS + order * 8, reflection);
    error *= 1 - reflection * reflection;
  }
}

/** Sets `WEIGHTS` to whole numbers, and returns by how many bits their sum is to be shifted. */
export function fit(samples: usize, length: u32, scratch: usize): u32 {
  correlate(samples, length, scratch);
  solve();
  let largest: f64 = 0;
  for (let k: u32 = 0; k < ORDER; k++) largest = max(largest, abs(at(WEIGHTS, k)));
  let shift: u32 = 15;
  while (largest * f64(1 << shift) > f64((1 << (WEIGHT_BITS - 1)) - 2)) shift--;
  // Each rounding error goes on to the next weight, which keeps low frequencies well predicted.
  let carried: f64 = 0;
  for (let k: u32 = 0; k < ORDER; k++) {
    carried += at(WEIGHTS, k) * f64(1 << shift);
    store<f64>(WEIGHTS + k * 8, nearest(carried));
    carried -= nearest(carried);
  }
  return shift;
}

function term(sample: usize, lag: u32): v128 {
  return f64x2.mul(v128.load64_splat(WEIGHTS + lag * 8 - 8), v128.load(sample - lag * 8));
}

function twoTerms(sample: usize, lag: u32): v128 {
  return f64x2.add(inline.always(term(sample, lag)), inline.always(term(sample, lag + 1)));
}

/**
 * The errors as 32-bit numbers with their signs folded in: 0, −1, 1, −2 become 0, 1, 2, 3. False
 * where one would not fit the format, as can happen with 32-bit noise. An odd length is rounded up.
 */
export function foldErrors(samples: usize, length: u32, shift: u32, folded: usize): bool {
  const scale = f64x2.splat(1 / f64(1 << shift));
  let largest = f64x2.splat(0);
  for (let n = ORDER; n < length; n += 2) {
    const sample = samples + n * 8;
    const near = f64x2.add(inline.always(twoTerms(sample, 1)), inline.always(twoTerms(sample, 3)));
    const far = f64x2.add(inline.always(twoTerms(sample, 5)), inline.always(twoTerms(sample, 7)));
    const prediction = f64x2.floor(f64x2.mul(f64x2.add(near, far), scale));
    const errors = f64x2.sub(v128.load(sample), prediction);
    largest = f64x2.pmax(largest, f64x2.abs(errors));
    const whole = i32x4.trunc_sat_f64x2_s_zero(errors);
    v128.store64_lane(folded + n * 4, v128.xor(i32x4.shl(whole, 1), i32x4.shr_s(whole, 31)), 0);
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)) < LARGEST_ERROR;
}
