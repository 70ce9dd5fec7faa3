// The `sparse` rule. A layer's roughness is the mean of √magnitude round a cell, which is least for
// the layer that packs the sound into the fewest cells. Weights are found at the edges of the bands.
import { add, all, mul, STEP, sub } from './lanes';

/**
 * Only clicks choose the layers from this one on. Each passes half its weight to the next, which
 * draws a click thinner and softens the steps in its width, and takes nothing from any tone.
 */
const FIRST_CLICK_LAYER: usize = 6;

/** Sums √magnitude over each band of `width` bytes, and stores the sums `stride` bytes apart. */
export function measure(plane: usize, last: usize, width: usize, to: usize, stride: usize): void {
  for (let band = plane; band < plane + last; band += width, to += stride) {
    let sum = all(0);
    for (let at = band; at < band + width; at += 2 * STEP)
      sum = add(sum, add(f32x4.sqrt(v128.load(at)), f32x4.sqrt(v128.load(at, 16))));
    v128.store(to, sum);
  }
}

/**
 * One layer's roughness at each edge. A band's sums are consecutive floats, one a column of the
 * survey. They are averaged over time by `tapCount` vectors, and then over four bands.
 */
export function roughness(
  sums: usize,
  stride: usize,
  bands: usize,
  taps: usize,
  tapCount: usize,
  tilt: f32,
  to: usize,
): void {
  for (let band: usize = 0; band < bands; band++) {
    let even = all(0);
    let odd = all(0);
    for (
      let tap = taps, at = sums + band * stride;
      tap < taps + tapCount * STEP;
      tap += 2 * STEP, at += 8
    ) {
      even = add(even, mul(v128.load(tap), v128.load32_splat(at)));
      odd = add(odd, mul(v128.load(tap, 16), v128.load32_splat(at, 4)));
    }
    v128.store(to + band * STEP, mul(add(even, odd), all(tilt)));
  }
  const top = v128.load(to + (bands - 1) * STEP);
  const underTop = v128.load(to + (bands - 2) * STEP);
  let below = v128.load(to);
  let farBelow = v128.load(to, 16);
  let above = below;
  for (let edge: usize = 0; edge <= bands; edge++) {
    const farAbove =
      edge + 1 < bands ? v128.load(to + (edge + 1) * STEP) : edge < bands ? top : underTop;
    v128.store(to + edge * STEP, add(add(farBelow, farAbove), mul(all(3), add(below, above))));
    farBelow = below;
    below = above;
    above = farAbove;
  }
}

/** Turns the layers' rows of roughness into weights, (least / own)³², that sum to one. */
export function weigh(rows: usize, stride: usize, layers: usize, bands: usize): void {
  for (let edge = rows; edge <= rows + bands * STEP; edge += STEP) {
    const end = edge + layers * stride;
    let least = v128.load(edge);
    for (let at = edge; at < end; at += stride) least = f32x4.pmin(least, v128.load(at));
    let total = all(0);
    for (let at = edge; at < end; at += stride) {
      let weight = f32x4.pmax(all(0.5), f32x4.div(least, v128.load(at)));
      for (let squaring = 0; squaring < 5; squaring++) weight = mul(weight, weight);
      v128.store(at, weight);
      total = add(total, weight);
    }
    const share = f32x4.div(all(1), total);
    let passedOn = all(0);
    for (let at = edge; at < end; at += stride) {
      const own = mul(share, v128.load(at));
      const passes = at >= edge + FIRST_CLICK_LAYER * stride && at + stride < end;
      const given = mul(own, all(passes ? 0.5 : 0));
      v128.store(at, add(sub(own, given), passedOn));
      passedOn = given;
    }
  }
}

/** Adds a layer to the picture, with its weights joined by straight lines. */
export function blend(
  plane: usize,
  weights: usize,
  picture: usize,
  last: usize,
  width: usize,
): void {
  const perBin = all(<f32>STEP / <f32>width);
  for (let band: usize = 0; band < last; band += width, weights += STEP) {
    let weight = v128.load(weights);
    const slope = mul(sub(v128.load(weights, 16), weight), perBin);
    for (let at = band; at < band + width; at += STEP) {
      v128.store(picture + at, add(v128.load(picture + at), mul(weight, v128.load(plane + at))));
      weight = add(weight, slope);
    }
  }
  v128.store(
    picture + last,
    add(v128.load(picture + last), mul(v128.load(weights), v128.load(plane + last))),
  );
}

/** The weighted mean of the layers' λ, which are floats at `values`, joined by straight lines. */
export function meanLambda(
  rows: usize,
  stride: usize,
  layers: usize,
  values: usize,
  lambdas: usize,
  last: usize,
  width: usize,
): void {
  const perBin = all(<f32>STEP / <f32>width);
  let lambda = all(0);
  for (let edge: usize = 0; edge <= last; edge += width, rows += STEP) {
    let next = all(0);
    for (let layer: usize = 0; layer < layers; layer++)
      next = add(
        next,
        mul(v128.load(rows + layer * stride), v128.load32_splat(values + 4 * layer)),
      );
    const slope = mul(sub(next, lambda), perBin);
    for (let at = edge > 0 ? edge - width : 0; at < edge; at += STEP) {
      v128.store(lambdas + at, lambda);
      lambda = add(lambda, slope);
    }
    lambda = next;
  }
  v128.store(lambdas + last, lambda);
}
