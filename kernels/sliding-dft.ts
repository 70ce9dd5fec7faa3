// The content under a moving mask, sample by sample. See src/transform/cpu/moving-filter.ts.
// Arrays are f64 and are taken two bins at a time, so each has room for a whole last pair.

const PAIR: usize = 16;

function both(value: f64): v128 {
  return f64x2.splat(value);
}

/**
 * `maskAt` of src/transform/mask/feather.ts, times `weights`, for f32 depths that lie `share` of the
 * way from `before` to `after`.
 */
export function fillMask(
  before: usize,
  after: usize,
  share: f64,
  leastDepth: f64,
  weights: usize,
  bytes: usize,
  mask: usize,
): void {
  const slope = both(1 / (1 - leastDepth));
  for (let at: usize = 0; at < bytes; at += PAIR, before += 8, after += 8) {
    const from = f64x2.promote_low_f32x4(v128.load64_zero(before));
    const to = f64x2.promote_low_f32x4(v128.load64_zero(after));
    const depth = f64x2.add(from, f64x2.mul(both(share), f64x2.sub(to, from)));
    const rise = f64x2.mul(f64x2.sub(depth, both(leastDepth)), slope);
    const x = f64x2.pmin(both(1), f64x2.pmax(both(0), rise));
    const curve = f64x2.add(both(10), f64x2.mul(x, f64x2.sub(f64x2.mul(both(6), x), both(15))));
    const cube = f64x2.mul(f64x2.mul(x, x), x);
    v128.store(mask + at, f64x2.mul(f64x2.mul(cube, curve), v128.load(weights + at)));
  }
}

/** Two bins under the Hann taper, which is three taps across them. */
function tapered(at: usize): v128 {
  const beside = f64x2.add(v128.load(at - 8), v128.load(at + 8));
  return f64x2.add(f64x2.mul(both(0.5), v128.load(at)), f64x2.mul(both(0.25), beside));
}

/**
 * Σ mask · (tapered bins, smoothed both ways), which reads one bin beyond each end. Smoothing is
 * symmetric, so its downward half may act upward on the mask instead, and one sweep does both.
 */
export function maskedSum(bins: usize, mask: usize, bytes: usize, decay: f64): f64 {
  if (decay == 0) {
    let totals = both(0);
    for (let at: usize = 0; at < bytes; at += PAIR)
      totals = f64x2.add(totals, f64x2.mul(v128.load(mask + at), tapered(bins + at)));
    return f64x2.extract_lane(totals, 0) + f64x2.extract_lane(totals, 1);
  }
  let total: f64 = 0;
  let binsBelow: f64 = 0;
  let maskBelow: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) {
    const bin = f64x2.extract_lane(tapered(bins + at), 0);
    const own = load<f64>(mask + at);
    binsBelow = decay * binsBelow + bin;
    total += own * binsBelow + bin * maskBelow;
    maskBelow = decay * (maskBelow + own);
  }
  return total;
}

/**
 * R ← (R + (−1)^k·change)·exp(2πi·k/N), from an even k. `rows` are R's real and imaginary parts,
 * then those of the turns.
 */
export function advance(rows: usize, bytes: usize, changeRe: f64, changeIm: f64): void {
  const addedRe = f64x2(changeRe, -changeRe);
  const addedIm = f64x2(changeIm, -changeIm);
  for (let at = rows; at < rows + bytes; at += PAIR) {
    const re = f64x2.add(v128.load(at), addedRe);
    const im = f64x2.add(v128.load(at + bytes), addedIm);
    const cos = v128.load(at + 2 * bytes);
    const sin = v128.load(at + 3 * bytes);
    v128.store(at, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
    v128.store(at + bytes, f64x2.add(f64x2.mul(re, sin), f64x2.mul(im, cos)));
  }
}
