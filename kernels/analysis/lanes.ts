// Every vector of the analysis kernels holds one value of each of four columns. A plane is one such
// vector a bin, and `last` is the byte offset of its last bin, Nyquist's.

export { add, all, mul, norm, sub } from '../fourier/vectors';

export const STEP: usize = 16;

/** Stores the columns of the matrix whose rows are a to d. */
export function storeTransposed(
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  at0: usize,
  at1: usize,
  at2: usize,
  at3: usize,
): void {
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(at0, f64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(at1, f64x2.shuffle(abLow, cdLow, 1, 3));
  v128.store(at2, f64x2.shuffle(abHigh, cdHigh, 0, 2));
  v128.store(at3, f64x2.shuffle(abHigh, cdHigh, 1, 3));
}
