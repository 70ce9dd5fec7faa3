// Float64 complex numbers, one to a SIMD register: re, then im. Addresses are in bytes.

export const COMPLEX = 16;

function complex(re: f64, im: f64): v128 {
  return f64x2(re, im);
}

export function phasor(angle: f64): v128 {
  return complex(Math.cos(angle), Math.sin(angle));
}

export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

export function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

export function timesI(z: v128): v128 {
  const flipped = conjugate(z);
  return v128.shuffle<f64>(flipped, flipped, 1, 0);
}

export function product(z: v128, w: v128): v128 {
  const re = v128.shuffle<f64>(w, w, 0, 0);
  const im = v128.shuffle<f64>(w, w, 1, 1);
  return f64x2.add(f64x2.mul(z, re), f64x2.mul(timesI(z), im));
}

export function get(array: i32, index: i32): v128 {
  return v128.load(array + index * COMPLEX);
}

export function set(array: i32, index: i32, z: v128): void {
  v128.store(array + index * COMPLEX, z);
}

export function multiply(values: i32, factors: i32, count: i32): void {
  for (let n = 0; n < count; n++) set(values, n, product(get(values, n), get(factors, n)));
}

/** e^(i·(first + n·step)), each within 1e-15. */
export function fillPhasors(table: i32, count: i32, first: f64, step: f64): void {
  const run = <i32>Math.ceil(Math.sqrt(<f64>count));
  for (let n = 0; n < run; n++) set(table, n, phasor(first + <f64>n * step));
  // Later runs are the first one turned, which is far cheaper than a sine and a cosine each.
  for (let start = run; start < count; start += run) {
    const turn = phasor(<f64>start * step);
    const length = min(run, count - start);
    for (let n = 0; n < length; n++) set(table, start + n, product(get(table, n), turn));
  }
}

/** Grows the memory to hold `count` complex numbers from `address` on, and gives their end. */
export function reserve(address: i32, count: i32): i32 {
  const end = address + count * COMPLEX;
  const missingPages = (end >> 16) + 1 - memory.size();
  if (missingPages > 0) memory.grow(missingPages);
  return end;
}
