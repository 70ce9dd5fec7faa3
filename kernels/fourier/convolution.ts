// Overlap-save in float64. See src/dsp/convolution.ts.
// `work` has four parts of `size` complex numbers: roots, response, values and spare.
import { COMPLEX, conjugate, get, multiply, scaled, set } from './complex';
import { fillRoots, stockham } from './stockham';

/** Makes the response to `size` real taps, which lie in the spare part. */
export function prepare(work: i32, size: i32): void {
  const response = work + size * COMPLEX;
  const spare = work + 3 * size * COMPLEX;
  fillRoots(work, size);
  for (let n = 0; n < size; n++) set(response, n, v128.load64_zero(spare + 8 * n));
  stockham(response, spare, work, size);
  for (let k = 0; k < size; k++)
    set(response, k, scaled(conjugate(get(response, k)), 1 / <f64>size));
}

/** Correlates the two runs of `size` reals in the spare part with the taps, circularly and in place. */
export function correlatePair(work: i32, size: i32): void {
  const values = work + 2 * size * COMPLEX;
  const first = work + 3 * size * COMPLEX;
  const second = first + 8 * size;
  for (let n = 0; n < size; n++)
    set(values, n, f64x2(load<f64>(first + 8 * n), load<f64>(second + 8 * n)));
  stockham(values, first, work, size);
  multiply(values, work + size * COMPLEX, size);
  // A second forward transform is the inverse, read backward.
  stockham(values, first, work, size);
  for (let n = 0; n < size; n++) {
    const both = get(values, n == 0 ? 0 : size - n);
    store<f64>(first + 8 * n, f64x2.extract_lane(both, 0));
    store<f64>(second + 8 * n, f64x2.extract_lane(both, 1));
  }
}
