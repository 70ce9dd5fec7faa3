// The DFT and the DCT-IV of any length, in place. Each uses the memory from `free` on as it needs.
import { COMPLEX, conjugate, fillPhasors, get, multiply, phasor } from './complex';
import { product, reserve, scaled, set } from './complex';
import { fillRoots, hasSmallFactorsOnly, stockham } from './stockham';

export function dft(values: i32, size: i32, free: i32): void {
  if (!hasSmallFactorsOnly(size)) return bluestein(values, size, free);
  const roots = reserve(free, size);
  reserve(roots, size);
  fillRoots(roots, size);
  stockham(values, free, roots, size);
}

/** The first of 4, 5, 6 or 7 times a power of two from `least` on. */
export function fastLength(least: i32): i32 {
  const step = 1 << max(0, 29 - clz(least));
  return ((least + step - 1) / step) * step;
}

/** Since nk = (n² + k² − (k − n)²)/2, a DFT is a convolution with a chirp, at any fast length. */
function bluestein(values: i32, size: i32, free: i32): void {
  const padded = fastLength(2 * size - 1);
  const work = free;
  const kernel = reserve(work, padded);
  const spare = reserve(kernel, padded);
  const roots = reserve(spare, padded);
  const chirp = reserve(roots, padded);
  reserve(chirp, size);
  memory.fill(work, 0, 2 * padded * COMPLEX);
  // The chirp's second half mirrors its first, with a change of sign if the size is odd.
  for (let n = 0; 2 * n <= size; n++) {
    const square = (<u64>n * n) % (2 * size);
    set(chirp, n, phasor((-Math.PI * <f64>square) / <f64>size));
    if (n > 0) set(chirp, size - n, scaled(get(chirp, n), size & 1 ? -1 : 1));
  }
  for (let n = 0; n < size; n++) {
    set(work, n, product(get(values, n), get(chirp, n)));
    set(kernel, n, scaled(conjugate(get(chirp, n)), 1 / <f64>padded));
    if (n > 0) set(kernel, padded - n, get(kernel, n));
  }
  fillRoots(roots, padded);
  stockham(work, spare, roots, padded);
  stockham(kernel, spare, roots, padded);
  multiply(work, kernel, padded);
  // A second forward transform is the inverse, read backward.
  stockham(work, spare, roots, padded);
  for (let k = 0; k < size; k++) {
    set(values, k, product(get(work, k == 0 ? 0 : padded - k), get(chirp, k)));
  }
}

export function dct4(values: i32, size: i32, free: i32): void {
  if (size & 1) oddDct4(values, size, free);
  else evenDct4(values, size, free);
}

/** Samples from both ends pair up as complex numbers, for a DFT of half the length. */
function evenDct4(values: i32, size: i32, turns: i32): void {
  const half = size / 2;
  const free = reserve(turns, half);
  const step = -Math.PI / <f64>size;
  fillPhasors(turns, half, step / 8, step);
  reverseOddPlaces(values, size);
  multiply(values, turns, half);
  dft(values, half, free);
  const scale = Math.sqrt(2 / <f64>size);
  for (let k = 0; k < half; k++) {
    set(values, k, scaled(conjugate(product(get(values, k), get(turns, k))), scale));
  }
  reverseOddPlaces(values, size);
}

function reverseOddPlaces(values: i32, size: i32): void {
  for (let low = values + 8, high = values + 8 * (size - 1); low < high; low += 16, high -= 16) {
    const held = load<f64>(low);
    store<f64>(low, load<f64>(high));
    store<f64>(high, held);
  }
}

/** Every other sample of the signal, extended oddly past its end, holds all of it once. */
function oddDct4(values: i32, size: i32, work: i32): void {
  const turns = reserve(work, size);
  reserve(turns, size);
  const step = -Math.PI / <f64>size;
  fillPhasors(work, size, 0, step);
  for (let m = 0, n = 0; m < size; m++, n += 2) {
    const sample =
      n < size ? load<f64>(values + 8 * n) : -load<f64>(values + 8 * (2 * size - 1 - n));
    set(work, m, scaled(get(work, m), sample));
  }
  dft(work, size, turns);
  fillPhasors(turns, size, step / 4, step / 2);
  const scale = Math.sqrt(2 / <f64>size);
  for (let k = 0; k < size; k++) {
    store<f64>(values + 8 * k, scale * f64x2.extract_lane(product(get(work, k), get(turns, k)), 0));
  }
}
