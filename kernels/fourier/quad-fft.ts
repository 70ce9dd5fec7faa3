// Stockham's FFT in float32, for powers of two from 16. Points go in quads: a vector of four real
// parts, then one of their imaginary parts. For each quad of the first quarter of the points,
// `roots` has three: the first, second and third powers of e^(−2πi·n/count).
import { add, mul, sub } from './vectors';

export const QUAD: usize = 32;

/** Transforms `bytes` of points, to and fro between two areas. Gives the one with the result. */
export function quadFft(points: usize, spare: usize, roots: usize, bytes: usize): usize {
  firstPass(points, spare, roots, bytes / 4);
  let from = spare;
  let to = points;
  for (let stride = QUAD; stride < bytes; stride *= 4) {
    if (stride * 2 == bytes) radix2Pass(from, to, stride);
    else radix4Pass(from, to, roots, bytes / 4, stride);
    from = to;
    to = points + spare - from;
  }
  return from;
}

function storeTurned(to: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(to, sub(mul(re, cos), mul(im, sin)));
  v128.store(to, add(mul(re, sin), mul(im, cos)), 16);
}

/** Four butterflies, of points a `quarter` apart, into quads a `stride` apart. */
function butterflies(
  a: usize,
  quarter: usize,
  to: usize,
  stride: usize,
  cos1: v128,
  sin1: v128,
  cos2: v128,
  sin2: v128,
  cos3: v128,
  sin3: v128,
): void {
  const b = a + quarter;
  const c = b + quarter;
  const d = c + quarter;
  const evenRe = add(v128.load(a), v128.load(c));
  const evenIm = add(v128.load(a, 16), v128.load(c, 16));
  const evenGapRe = sub(v128.load(a), v128.load(c));
  const evenGapIm = sub(v128.load(a, 16), v128.load(c, 16));
  const oddRe = add(v128.load(b), v128.load(d));
  const oddIm = add(v128.load(b, 16), v128.load(d, 16));
  const oddGapRe = sub(v128.load(b), v128.load(d));
  const oddGapIm = sub(v128.load(b, 16), v128.load(d, 16));
  v128.store(to, add(evenRe, oddRe));
  v128.store(to, add(evenIm, oddIm), 16);
  inline.always(
    storeTurned(to + stride, add(evenGapRe, oddGapIm), sub(evenGapIm, oddGapRe), cos1, sin1),
  );
  inline.always(storeTurned(to + 2 * stride, sub(evenRe, oddRe), sub(evenIm, oddIm), cos2, sin2));
  inline.always(
    storeTurned(to + 3 * stride, sub(evenGapRe, oddGapIm), add(evenGapIm, oddGapRe), cos3, sin3),
  );
}

/** Each lane has roots of its own, and its four results belong side by side. */
function firstPass(from: usize, to: usize, roots: usize, quarter: usize): void {
  for (let at = from; at < from + quarter; at += QUAD, to += 4 * QUAD, roots += 3 * QUAD) {
    inline.always(
      butterflies(
        at,
        quarter,
        to,
        QUAD,
        v128.load(roots),
        v128.load(roots, 16),
        v128.load(roots, 32),
        v128.load(roots, 48),
        v128.load(roots, 64),
        v128.load(roots, 80),
      ),
    );
    inline.always(transpose(to));
    inline.always(transpose(to + 16));
  }
}

/** Of four vectors that lie a quad apart. */
function transpose(at: usize): void {
  const abLow = f32x4.shuffle(v128.load(at), v128.load(at, 32), 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(v128.load(at), v128.load(at, 32), 2, 6, 3, 7);
  const cdLow = f32x4.shuffle(v128.load(at, 64), v128.load(at, 96), 0, 4, 1, 5);
  const cdHigh = f32x4.shuffle(v128.load(at, 64), v128.load(at, 96), 2, 6, 3, 7);
  v128.store(at, f64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(at, f64x2.shuffle(abLow, cdLow, 1, 3), 32);
  v128.store(at, f64x2.shuffle(abHigh, cdHigh, 0, 2), 64);
  v128.store(at, f64x2.shuffle(abHigh, cdHigh, 1, 3), 96);
}

function radix4Pass(from: usize, to: usize, roots: usize, quarter: usize, stride: usize): void {
  for (let run: usize = 0; run < quarter; run += stride) {
    const root = roots + 3 * run;
    const cos1 = v128.load32_splat(root);
    const sin1 = v128.load32_splat(root, 16);
    const cos2 = v128.load32_splat(root, 32);
    const sin2 = v128.load32_splat(root, 48);
    const cos3 = v128.load32_splat(root, 64);
    const sin3 = v128.load32_splat(root, 80);
    const end = from + run + stride;
    for (let at = from + run, out = to + 4 * run; at < end; at += QUAD, out += QUAD) {
      inline.always(butterflies(at, quarter, out, stride, cos1, sin1, cos2, sin2, cos3, sin3));
    }
  }
}

/** Only ever the last pass, where every root is 1. */
function radix2Pass(from: usize, to: usize, half: usize): void {
  for (let at: usize = 0; at < half; at += 16) {
    const a = v128.load(from + at);
    const b = v128.load(from + half + at);
    v128.store(to + at, add(a, b));
    v128.store(to + half + at, sub(a, b));
  }
}
