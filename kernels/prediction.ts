// The inner loops of linear prediction, in float64. Pointers are to arrays of f64 unless said.

function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function dot(a: usize, b: usize, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let n = 0;
  for (; n + 4 <= length; n += 4) {
    even = addProduct(even, v128.load(at(a, n)), v128.load(at(b, n)));
    odd = addProduct(odd, v128.load(at(a, n), 16), v128.load(at(b, n), 16));
  }
  let sum = total(f64x2.add(even, odd));
  for (; n < length; n++) sum += load<f64>(at(a, n)) * load<f64>(at(b, n));
  return sum;
}

/** out[k] = Σ taps[n] · signal[k · step + n]. With a step of 1, twelve sums run at once. */
export function correlate(
  taps: usize,
  length: i32,
  signal: usize,
  step: i32,
  out: usize,
  count: i32,
): void {
  let k = 0;
  for (; step == 1 && k + 12 <= count; k += 12) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let from = at(signal, k);
    for (let tap = taps, end = at(taps, length); tap < end; tap += 8, from += 8) {
      const weight = v128.load64_splat(tap);
      a = addProduct(a, weight, v128.load(from));
      b = addProduct(b, weight, v128.load(from, 16));
      c = addProduct(c, weight, v128.load(from, 32));
      d = addProduct(d, weight, v128.load(from, 48));
      e = addProduct(e, weight, v128.load(from, 64));
      f = addProduct(f, weight, v128.load(from, 80));
    }
    const to = at(out, k);
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
    v128.store(to, e, 64);
    v128.store(to, f, 80);
  }
  for (; k < count; k++) store<f64>(at(out, k), dot(taps, at(signal, k * step), length));
}

/** signal[n] ×= window[n]. Both need room for one more number, and the signal's becomes 0. */
export function multiply(signal: usize, window: usize, length: i32): void {
  for (let n = 0; n < length; n += 2) {
    v128.store(at(signal, n), f64x2.mul(v128.load(at(signal, n)), v128.load(at(window, n))));
  }
  store<f64>(at(signal, length), 0);
}

function addProduct32(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * The mean square, in each of `count` runs of `size` samples, of `correlate` with a step of 1.
 * Taps and signal are f32, which is twice as fast and as exact as the samples are. The signal is
 * overwritten, and needs room for 32 more numbers.
 */
export function filteredPowers(
  taps: usize,
  length: i32,
  signal: usize,
  size: i32,
  out: usize,
  count: i32,
): void {
  const tapsEnd = taps + 4 * <usize>length;
  for (let to = signal, end = signal + 4 * <usize>(size * count); to < end; to += 128) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let tap = taps, from = to; tap < tapsEnd; tap += 4, from += 4) {
      const weight = v128.load32_splat(tap);
      a = addProduct32(a, weight, v128.load(from));
      b = addProduct32(b, weight, v128.load(from, 16));
      c = addProduct32(c, weight, v128.load(from, 32));
      d = addProduct32(d, weight, v128.load(from, 48));
      e = addProduct32(e, weight, v128.load(from, 64));
      f = addProduct32(f, weight, v128.load(from, 80));
      g = addProduct32(g, weight, v128.load(from, 96));
      h = addProduct32(h, weight, v128.load(from, 112));
    }
    v128.store(to, f32x4.mul(a, a));
    v128.store(to, f32x4.mul(b, b), 16);
    v128.store(to, f32x4.mul(c, c), 32);
    v128.store(to, f32x4.mul(d, d), 48);
    v128.store(to, f32x4.mul(e, e), 64);
    v128.store(to, f32x4.mul(f, f), 80);
    v128.store(to, f32x4.mul(g, g), 96);
    v128.store(to, f32x4.mul(h, h), 112);
  }
  for (let k = 0, square = signal; k < count; k++) {
    let sum: f32 = 0;
    for (let n = 0; n < size; n++, square += 4) sum += load<f32>(square);
    store<f64>(at(out, k), <f64>(sum / <f32>size));
  }
}

/**
 * Levinson's recursion on the lags r[0 .. order]. `taps` starts as zeros and gets the
 * prediction-error filter backwards, so that taps[order] = 1. Returns the power of the error.
 */
export function levinson(r: usize, order: i32, taps: usize): f64 {
  let error = load<f64>(r);
  store<f64>(at(taps, order), 1);
  for (let m = 1; m <= order; m++) {
    const reflection = -dot(at(taps, order - m + 1), at(r, 1), m) / error;
    if (!(abs(reflection) < 1)) break;
    for (let low = at(taps, order - m), high = at(taps, order); low <= high; low += 8, high -= 8) {
      const a = load<f64>(low);
      const b = load<f64>(high);
      store<f64>(low, a + reflection * b);
      store<f64>(high, b + reflection * a);
    }
    error *= 1 - reflection * reflection;
  }
  return error;
}

function finishEntry(row: usize, column: i32, sum: f64, inverse: f64): void {
  store<f64>(at(row, column), (load<f64>(at(row, column)) - sum) * inverse);
}

/** One column's entries of the Cholesky factor for four rows, which share each load of the pivot's. */
function eliminateFour(row: usize, size: i32, pivotRow: usize, column: i32, inverse: f64): void {
  const stride = (<usize>size) << 3;
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let n = 0; n < column; n += 2) {
    const pair = n + 1 < column ? v128.load(at(pivotRow, n)) : v128.load64_zero(at(pivotRow, n));
    const from = at(row, n);
    a = addProduct(a, pair, v128.load(from));
    b = addProduct(b, pair, v128.load(from + stride));
    c = addProduct(c, pair, v128.load(from + 2 * stride));
    d = addProduct(d, pair, v128.load(from + 3 * stride));
  }
  finishEntry(row, column, total(a), inverse);
  finishEntry(row + stride, column, total(b), inverse);
  finishEntry(row + 2 * stride, column, total(c), inverse);
  finishEntry(row + 3 * stride, column, total(d), inverse);
}

/**
 * Solves M·x = b by Cholesky's method, in place. Reads only the lower triangle of the row-major M.
 * Returns ln det M, or NaN if M is not positive definite.
 */
export function solveSymmetric(matrix: usize, b: usize, size: i32): f64 {
  let logDeterminant: f64 = 0;
  for (let j = 0; j < size; j++) {
    const pivotRow = at(matrix, j * size);
    const square = load<f64>(at(pivotRow, j)) - dot(pivotRow, pivotRow, j);
    if (!(square > 0)) return NaN;
    logDeterminant += Math.log(square);
    const inverse = 1 / sqrt(square);
    store<f64>(at(pivotRow, j), inverse);
    store<f64>(at(b, j), (load<f64>(at(b, j)) - dot(pivotRow, b, j)) * inverse);
    let i = j + 1;
    for (; i + 4 <= size; i += 4) eliminateFour(at(matrix, i * size), size, pivotRow, j, inverse);
    for (; i < size; i++) {
      const row = at(matrix, i * size);
      finishEntry(row, j, dot(row, pivotRow, j), inverse);
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = at(matrix, i * size);
    const x = load<f64>(at(b, i)) * load<f64>(at(row, i));
    store<f64>(at(b, i), x);
    for (let j = 0; j < i; j++) {
      store<f64>(at(b, j), load<f64>(at(b, j)) - x * load<f64>(at(row, j)));
    }
  }
  return logDeterminant;
}

/**
 * Writes the lower triangle of T + DᵀWD. T is the Toeplitz matrix of `lags`, D filters by the three
 * `taps`, and W has the `size + 2` weights on its diagonal.
 */
export function toeplitzPlusBand(
  matrix: usize,
  lags: usize,
  taps: usize,
  weights: usize,
  size: i32,
): void {
  for (let row = 0; row < size; row++) {
    const start = at(matrix, row * size);
    for (let column = 0; column <= row; column++)
      store<f64>(at(start, column), load<f64>(at(lags, row - column)));
    for (let n = row; n <= row + 2; n++) {
      const scale = load<f64>(at(weights, n)) * load<f64>(at(taps, row - n + 2));
      for (let column = max(0, n - 2); column <= row; column++) {
        const entry = at(start, column);
        store<f64>(entry, load<f64>(entry) + scale * load<f64>(at(taps, column - n + 2)));
      }
    }
  }
}
