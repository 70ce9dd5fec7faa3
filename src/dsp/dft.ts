// A float64 DFT of any length. `Fft` takes only powers of two, and keeps a plan for each size;
// this keeps nothing, which suits long transforms whose lengths never come again.

const SMALL_RADICES = [4, 2, 3, 5, 7];

/** The first of 4, 5, 6 or 7 times a power of two from `least` on: under a quarter more. */
export function fastLength(least: number): number {
  const step = 2 ** Math.max(0, Math.floor(Math.log2(least)) - 2);
  return Math.ceil(least / step) * step;
}

/** e^(i·(first + n·step)) for n below `count`, interleaved. Each is within 1e-15. */
export function phasors(count: number, first: number, step: number): Float64Array {
  const table = new Float64Array(2 * count);
  const run = Math.ceil(Math.sqrt(count));
  for (let n = 0; n < run; n++) {
    table[2 * n] = Math.cos(first + n * step);
    table[2 * n + 1] = Math.sin(first + n * step);
  }
  // Later runs are the first one turned, which is far cheaper than a sine and a cosine each.
  for (let start = run; start < count; start += run) {
    const re = Math.cos(start * step);
    const im = Math.sin(start * step);
    for (let from = 0, to = 2 * start; from < 2 * run && to < 2 * count; from += 2, to += 2) {
      table[to] = table[from] * re - table[from + 1] * im;
      table[to + 1] = table[from] * im + table[from + 1] * re;
    }
  }
  return table;
}

/** Multiplies complex `values` by as many `factors` as there are, in place. */
export function multiplyComplex(values: Float64Array, factors: Float64Array): void {
  for (let n = 0; n < factors.length; n += 2) {
    const re = values[n];
    const im = values[n + 1];
    values[n] = re * factors[n] - im * factors[n + 1];
    values[n + 1] = re * factors[n + 1] + im * factors[n];
  }
}

/** X[k] = Σ x[n]·e^(−2πi·nk/N), in place, in O(N log N). Re and im are interleaved. */
export function dft(values: Float64Array): void {
  const size = values.length / 2;
  if (size < 2) return;
  const radices = smallFactors(size);
  if (radices) stockham(size, radices)(values);
  else bluestein(values);
}

function smallFactors(size: number): number[] | undefined {
  const factors: number[] = [];
  let rest = size;
  for (const radix of SMALL_RADICES) {
    for (; rest % radix === 0; rest /= radix) factors.push(radix);
  }
  return rest === 1 ? factors : undefined;
}

/** Since nk = (n² + k² − (k − n)²)/2, a DFT is a convolution with a chirp, at any fast length. */
function bluestein(values: Float64Array): void {
  const size = values.length / 2;
  const padded = fastLength(2 * size - 1);
  const transform = stockham(padded, smallFactors(padded) ?? []);
  const chirp = new Float64Array(2 * size);
  const kernel = new Float64Array(2 * padded);
  for (let n = 0, square = 0; n < size; square = (square + 2 * n++ + 1) % (2 * size)) {
    const mirror = n === 0 ? 0 : padded - n;
    chirp[2 * n] = Math.cos((Math.PI * square) / size);
    chirp[2 * n + 1] = -Math.sin((Math.PI * square) / size);
    kernel[2 * n] = kernel[2 * mirror] = chirp[2 * n] / padded;
    kernel[2 * n + 1] = kernel[2 * mirror + 1] = -chirp[2 * n + 1] / padded;
  }
  const work = new Float64Array(2 * padded);
  work.set(values);
  multiplyComplex(work, chirp);
  transform(work);
  transform(kernel);
  multiplyComplex(work, kernel);
  // A second forward transform is the inverse, read backward.
  transform(work);
  for (let k = 0; k < size; k++) {
    const mirror = k === 0 ? 0 : padded - k;
    values[2 * k] = work[2 * mirror];
    values[2 * k + 1] = work[2 * mirror + 1];
  }
  multiplyComplex(values, chirp);
}

/** Stockham's self-sorting FFT: one pass a radix, to and fro between two arrays. */
function stockham(size: number, radices: readonly number[]): (values: Float64Array) => void {
  const roots = phasors(size, 0, (-2 * Math.PI) / size);
  const spare = new Float64Array(2 * size);
  return (values) => {
    let [from, to]: Float64Array[] = [values, spare];
    let stride = 2;
    for (const radix of radices) {
      if (radix === 4) radix4Pass(from, to, roots, stride);
      else anyRadixPass(from, to, roots, stride, radix);
      [from, to] = [to, from];
      stride *= radix;
    }
    if (from !== values) values.set(from);
  };
}

/** y[r·p + j·stride + q] = w^(jp) · Σ x[p + m·part + q] · e^(−2πi·jm/r), for radix r. */
function anyRadixPass(
  x: Float64Array,
  y: Float64Array,
  w: Float64Array,
  stride: number,
  r: number,
): void {
  const size = x.length;
  const part = (size / r) | 0;
  for (let p = 0; p < part; p += stride) {
    for (let j = 0; j < r; j++) {
      const out = r * p + j * stride;
      y.fill(0, out, out + stride);
      for (let m = 0; m < r; m++) {
        const root = (j * p + ((j * m) % r) * part) % size;
        const re = w[root];
        const im = w[root + 1];
        for (let q = 0, at = p + m * part; q < stride; q += 2, at += 2) {
          y[out + q] += x[at] * re - x[at + 1] * im;
          y[out + q + 1] += x[at] * im + x[at + 1] * re;
        }
      }
    }
  }
}

/** `anyRadixPass` for r = 4, where the inner roots are ±1 and ±i. */
function radix4Pass(x: Float64Array, y: Float64Array, w: Float64Array, stride: number): void {
  const part = x.length >> 2;
  for (let p = 0; p < part; p += stride) {
    const w1re = w[p];
    const w1im = w[p + 1];
    const w2re = w[2 * p];
    const w2im = w[2 * p + 1];
    const w3re = w[3 * p];
    const w3im = w[3 * p + 1];
    for (let a = p, out = 4 * p; a < p + stride; a += 2, out += 2) {
      const b = a + part;
      const c = b + part;
      const d = c + part;
      const evenSumRe = x[a] + x[c];
      const evenSumIm = x[a + 1] + x[c + 1];
      const evenGapRe = x[a] - x[c];
      const evenGapIm = x[a + 1] - x[c + 1];
      const oddSumRe = x[b] + x[d];
      const oddSumIm = x[b + 1] + x[d + 1];
      const oddGapRe = x[b] - x[d];
      const oddGapIm = x[b + 1] - x[d + 1];
      y[out] = evenSumRe + oddSumRe;
      y[out + 1] = evenSumIm + oddSumIm;
      let re = evenGapRe + oddGapIm;
      let im = evenGapIm - oddGapRe;
      y[out + stride] = re * w1re - im * w1im;
      y[out + stride + 1] = re * w1im + im * w1re;
      re = evenSumRe - oddSumRe;
      im = evenSumIm - oddSumIm;
      y[out + 2 * stride] = re * w2re - im * w2im;
      y[out + 2 * stride + 1] = re * w2im + im * w2re;
      re = evenGapRe - oddGapIm;
      im = evenGapIm + oddGapRe;
      y[out + 3 * stride] = re * w3re - im * w3im;
      y[out + 3 * stride + 1] = re * w3im + im * w3re;
    }
  }
}
