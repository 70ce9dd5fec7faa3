// Weighted prediction error (Nakatani and others, 2010), on four bins at once, one to a lane.
// A column holds those bins' complex values, frame by frame and within a frame channel by channel,
// so that the past that predicts a frame is one run of it. See src/processes/dereverb/predict.ts.
import { add, addTo, all, div, mul, norm, sub, VECTOR } from './fourier/vectors';

export { analyse, synthesise } from './fourier/stft';

/** A vector of real parts, then one of imaginary parts. */
const COMPLEX: usize = 32;
/** Of a bin's mean power: no frame counts for more than one this quiet. */
const QUIETEST_SHARE: f32 = 0.005;
/** Of the diagonal's mean. It keeps float32 stable where two channels are the same. */
const LOADING: f32 = 1e-4;
const TINY: f32 = 1e-30;

// What `configure` was told, and the areas of its scratch memory.
let channelCount: usize = 0;
let frameBytes: usize = 0;
let order: usize = 0;
let lagBytes: usize = 0;
let weights: usize = 0;
let weighted: usize = 0;
let matrix: usize = 0;
let filters: usize = 0;

/** `scratch` holds 32 bytes for each of 2 · `frameCount` + (order + channels)² values. */
export function configure(
  channels: usize,
  taps: usize,
  delay: usize,
  frameCount: usize,
  scratch: usize,
): void {
  channelCount = channels;
  frameBytes = COMPLEX * channels;
  order = taps * channels;
  lagBytes = frameBytes * (delay + taps - 1);
  weights = scratch;
  weighted = weights + COMPLEX * frameCount;
  matrix = weighted + COMPLEX * frameCount;
  filters = matrix + COMPLEX * order * order;
}

/** Copies four bins of one channel's spectra into a column. */
export function gather(spectra: usize, rowBytes: usize, count: usize, column: usize): void {
  for (let frame: usize = 0; frame < count; frame++, spectra += 2 * rowBytes) {
    v128.store(column + frame * frameBytes, v128.load(spectra));
    v128.store(column + frame * frameBytes, v128.load(spectra + rowBytes), 16);
  }
}

let sumRe = all(0);
let sumIm = all(0);

/** Σ conj(a)·b into `sumRe` and `sumIm`. The values of `a` are side by side. */
function dot(a: usize, b: usize, bStride: usize, count: usize): void {
  let reRe = all(0);
  let imIm = all(0);
  let reIm = all(0);
  let imRe = all(0);
  for (const end = a + COMPLEX * count; a < end; a += COMPLEX, b += bStride) {
    const aRe = v128.load(a);
    const aIm = v128.load(a, 16);
    const bRe = v128.load(b);
    const bIm = v128.load(b, 16);
    reRe = add(reRe, mul(aRe, bRe));
    imIm = add(imIm, mul(aIm, bIm));
    reIm = add(reIm, mul(aRe, bIm));
    imRe = add(imRe, mul(aIm, bRe));
  }
  sumRe = add(reRe, imIm);
  sumIm = sub(reIm, imRe);
}

function storeComplex(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

function rowOfMatrix(row: usize): usize {
  return matrix + COMPLEX * order * row;
}

function filterOf(channel: usize): usize {
  return filters + COMPLEX * order * channel;
}

/** Each frame's weight: the inverse of the power that the filters leave of it. */
function weigh(frames: usize, count: usize, hasFilters: bool): void {
  let total = all(0);
  for (let frame: usize = 0; frame < count; frame++, frames += frameBytes) {
    let power = all(0);
    for (let channel: usize = 0; channel < channelCount; channel++) {
      dot(filterOf(channel), frames - lagBytes, COMPLEX, hasFilters ? order : 0);
      const at = frames + COMPLEX * channel;
      power = add(power, norm(sub(v128.load(at), sumRe), sub(v128.load(at, 16), sumIm)));
    }
    v128.store(weights + VECTOR * frame, power);
    total = add(total, power);
  }
  const floor = add(all(TINY), mul(total, all(QUIETEST_SHARE / <f32>count)));
  for (let at = weights; at < weights + VECTOR * count; at += VECTOR)
    v128.store(at, div(all(1), add(floor, v128.load(at))));
}

/** The lower half of Σ weight·past·pastᴴ, and for each channel Σ weight·past·conj(frame). */
function correlate(frames: usize, count: usize): void {
  const past = frames - lagBytes;
  for (let tap: usize = 0; tap < order; tap++) {
    for (let frame: usize = 0; frame < count; frame++) {
      const weight = v128.load(weights + VECTOR * frame);
      const at = past + COMPLEX * tap + frameBytes * frame;
      const to = weighted + COMPLEX * frame;
      inline.always(storeComplex(to, mul(weight, v128.load(at)), mul(weight, v128.load(at, 16))));
    }
    for (let other = tap; other < order; other++) {
      dot(weighted, past + COMPLEX * other, frameBytes, count);
      storeComplex(rowOfMatrix(other) + COMPLEX * tap, sumRe, sumIm);
    }
    for (let channel: usize = 0; channel < channelCount; channel++) {
      dot(weighted, frames + COMPLEX * channel, frameBytes, count);
      storeComplex(filterOf(channel) + COMPLEX * tap, sumRe, f32x4.neg(sumIm));
    }
  }
}

/** (value − sum) · `scale`, in place. */
function eliminate(at: usize, scale: v128): void {
  const re = mul(scale, sub(v128.load(at), sumRe));
  storeComplex(at, re, mul(scale, sub(v128.load(at, 16), sumIm)));
}

/** Cholesky's L in place. Its diagonal holds the inverses. */
function factorise(): void {
  let trace = all(0);
  for (let row: usize = 0; row < order; row++)
    trace = add(trace, v128.load(rowOfMatrix(row) + COMPLEX * row));
  const loading = add(all(TINY), mul(trace, all(LOADING / <f32>order)));
  for (let row: usize = 0; row < order; row++) {
    const values = rowOfMatrix(row);
    for (let column: usize = 0; column < row; column++) {
      dot(rowOfMatrix(column), values, COMPLEX, column);
      eliminate(values + COMPLEX * column, v128.load(rowOfMatrix(column) + COMPLEX * column));
    }
    dot(values, values, COMPLEX, row);
    const pivot = add(loading, f32x4.pmax(all(0), sub(v128.load(values + COMPLEX * row), sumRe)));
    v128.store(values + COMPLEX * row, div(all(1), f32x4.sqrt(pivot)));
  }
}

function conjugate(values: usize, count: usize): void {
  for (let at = values; at < values + COMPLEX * count; at += COMPLEX)
    v128.store(at, f32x4.neg(v128.load(at, 16)), 16);
}

/** Solves L·Lᴴ·filter = what `filter` holds. The first half runs on the conjugate, to suit `dot`. */
function solve(filter: usize): void {
  conjugate(filter, order);
  for (let row: usize = 0; row < order; row++) {
    dot(rowOfMatrix(row), filter, COMPLEX, row);
    eliminate(filter + COMPLEX * row, v128.load(rowOfMatrix(row) + COMPLEX * row));
  }
  conjugate(filter, order);
  for (let below = order; below > 0; below--) {
    const diagonal = rowOfMatrix(below - 1) + COMPLEX * (below - 1);
    dot(filter + COMPLEX * below, diagonal + COMPLEX * order, COMPLEX * order, order - below);
    sumIm = f32x4.neg(sumIm);
    eliminate(filter + COMPLEX * (below - 1), v128.load(diagonal));
  }
}

/** Learns the filters from `count` frames of a column, which holds their past as well. */
export function learn(frames: usize, count: usize, rounds: i32): void {
  for (let round = 0; round < rounds; round++) {
    weigh(frames, count, round > 0);
    correlate(frames, count);
    factorise();
    for (let channel: usize = 0; channel < channelCount; channel++) solve(filterOf(channel));
  }
}

/** Adds the prediction of one channel's frames, each times its float of `shares`, to four bins. */
export function addPrediction(
  frames: usize,
  count: usize,
  channel: usize,
  shares: usize,
  spectra: usize,
  rowBytes: usize,
): void {
  for (let frame: usize = 0; frame < count; frame++, spectra += 2 * rowBytes) {
    dot(filterOf(channel), frames + frameBytes * frame - lagBytes, COMPLEX, order);
    const share = v128.load32_splat(shares + 4 * frame);
    addTo(spectra, mul(share, sumRe));
    addTo(spectra + rowBytes, mul(share, sumIm));
  }
}
