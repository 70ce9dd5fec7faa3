// Stockham's self-sorting FFT, for sizes with no prime factor above 7.
import { COMPLEX, fillPhasors, get, product, set, timesI } from './complex';

/** The next radix for what is left of a size, or 0 if it has no small factor. */
function radixOf(rest: i32): i32 {
  if (rest % 4 == 0) return 4;
  for (let radix = 2; radix <= 7; radix++) if (rest % radix == 0) return radix;
  return 0;
}

export function hasSmallFactorsOnly(size: i32): bool {
  while (radixOf(size) != 0) size /= radixOf(size);
  return size == 1;
}

export function fillRoots(roots: i32, size: i32): void {
  fillPhasors(roots, size, 0, (-2 * Math.PI) / <f64>size);
}

/** One pass a radix, to and fro between `values` and `spare`. The result is in `values`. */
export function stockham(values: i32, spare: i32, roots: i32, size: i32): void {
  let from = values;
  let to = spare;
  for (let stride = 1; stride < size;) {
    const radix = radixOf(size / stride);
    if (radix == 4) radix4Pass(from, to, roots, size, stride);
    else anyRadixPass(from, to, roots, size, stride, radix);
    from = to;
    to = values + spare - from;
    stride *= radix;
  }
  if (from != values) memory.copy(values, from, size * COMPLEX);
}

/** y[r·p + j·stride + q] = w[jp] · Σ x[p + m·part + q] · e^(−2πi·jm/r), for radix r. */
function anyRadixPass(x: i32, y: i32, w: i32, size: i32, stride: i32, r: i32): void {
  const part = size / r;
  for (let p = 0; p < part; p += stride) {
    for (let q = 0; q < stride; q++) {
      for (let j = 0; j < r; j++) {
        let total = get(x, p + q);
        let root = 0;
        for (let at = p + q + part; at < size; at += part) {
          root += j * part;
          if (root >= size) root -= size;
          total = f64x2.add(total, product(get(x, at), get(w, root)));
        }
        set(y, r * p + j * stride + q, product(total, get(w, j * p)));
      }
    }
  }
}

/** `anyRadixPass` for r = 4, where the inner roots are ±1 and ±i. */
function radix4Pass(x: i32, y: i32, w: i32, size: i32, stride: i32): void {
  const part = size / 4;
  for (let p = 0; p < part; p += stride) {
    const w1 = get(w, p);
    const w2 = get(w, 2 * p);
    const w3 = get(w, 3 * p);
    for (let at = p, out = 4 * p; at < p + stride; at++, out++) {
      const a = get(x, at);
      const b = get(x, at + part);
      const c = get(x, at + 2 * part);
      const d = get(x, at + 3 * part);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddGap = timesI(f64x2.sub(b, d));
      set(y, out, f64x2.add(evenSum, oddSum));
      set(y, out + stride, product(f64x2.sub(evenGap, oddGap), w1));
      set(y, out + 2 * stride, product(f64x2.sub(evenSum, oddSum), w2));
      set(y, out + 3 * stride, product(f64x2.add(evenGap, oddGap), w3));
    }
  }
}
