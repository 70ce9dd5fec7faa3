// One round of the search for ticks. See src/processes/decrackle/pursuit.ts.
import { addInverseReal, forwardReal, hopOf, rowBytesOf } from './fourier/real-fft';
import { add, all, div, laneSum, mul, norm, VECTOR } from './fourier/vectors';

/** Spectra, and their powers, are kept for this many frames: those of one neighbourhood. */
const RING: usize = 3;
/** A cell's power is the mean over this many bins on each side. */
const REACH: usize = 4;
/** −70 dB of the frame's mean. Beneath it lies the window's leakage. */
const DEEPEST: f32 = 1e-7;
/** −140 dB: the least power that a sample is taken to have. */
const SILENCE: f32 = 1e-14;

/** Sums three rows of powers over nine bins, and inverts them. `sums` has room on both sides. */
function storeWeights(
  powers: usize,
  rowBytes: usize,
  windowEnergy: f32,
  sums: usize,
  out: usize,
): void {
  let total = all(0);
  for (let at: usize = 0; at < rowBytes; at += VECTOR) {
    const row = powers + at;
    const sum = add(v128.load(row), add(v128.load(row + rowBytes), v128.load(row + 2 * rowBytes)));
    v128.store(sums + at, sum);
    total = add(total, sum);
  }
  const nyquist = sums + rowBytes - VECTOR;
  for (let step: usize = 4; step <= 4 * (REACH + 3); step += 4) {
    store<f32>(sums - step, load<f32>(sums + step));
    store<f32>(nyquist + step, load<f32>(nyquist - step));
  }
  const cells = <f32>(RING * (2 * REACH + 1));
  const meanCell = laneSum(total) / <f32>((RING * rowBytes) / 4);
  const floor = all(cells * (DEEPEST * meanCell + SILENCE * windowEnergy));
  for (let at: usize = 0; at < rowBytes; at += VECTOR) {
    let sum = floor;
    for (let bin: usize = 0; bin <= 2 * REACH; bin++)
      sum = add(sum, v128.load(sums + at + 4 * bin - 4 * REACH));
    v128.store(out + at, div(all(cells * windowEnergy), sum));
  }
}

/**
 * Divides each cell by the power round it, and adds the frames to `whitened`. Each frame's row of
 * inverse powers goes to `weights`. The first and the last only serve as neighbours. `ring` has
 * room for eleven rows.
 */
export function whiten(
  plan: usize,
  samples: usize,
  count: usize,
  windowEnergy: f32,
  ring: usize,
  weights: usize,
  whitened: usize,
): void {
  const rowBytes = rowBytesOf(plan);
  const hopBytes = 4 * hopOf(plan);
  const powers = ring + 2 * RING * rowBytes;
  const sums = powers + RING * rowBytes + rowBytes / 2;
  for (let frame: usize = 0; frame < count; frame++) {
    const newest = ring + 2 * (frame % RING) * rowBytes;
    forwardReal(plan, samples + frame * hopBytes, newest);
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      const power = norm(v128.load(newest + at), v128.load(newest + rowBytes + at));
      v128.store(powers + (frame % RING) * rowBytes + at, power);
    }
    if (frame < RING - 1) continue;
    const spectrum = ring + 2 * ((frame - 1) % RING) * rowBytes;
    const row = weights + (frame - 1) * rowBytes;
    storeWeights(powers, rowBytes, windowEnergy, sums, row);
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      const weight = v128.load(row + at);
      v128.store(spectrum + at, mul(weight, v128.load(spectrum + at)));
      v128.store(spectrum + rowBytes + at, mul(weight, v128.load(spectrum + rowBytes + at)));
    }
    addInverseReal(plan, spectrum, whitened + (frame - 1) * hopBytes);
  }
}

/** The dot product of each of `count` rows with each row of a table, row by row. */
export function project(
  rows: usize,
  count: usize,
  table: usize,
  tableRows: usize,
  rowBytes: usize,
  out: usize,
): void {
  for (const end = rows + count * rowBytes; rows < end; rows += rowBytes) {
    for (let entry: usize = 0; entry < tableRows; entry++, out += 4) {
      const other = table + entry * rowBytes;
      let even = mul(v128.load(rows), v128.load(other));
      let odd = all(0);
      for (let at = VECTOR; at < rowBytes; at += 2 * VECTOR) {
        odd = add(odd, mul(v128.load(rows + at), v128.load(other + at)));
        even = add(even, mul(v128.load(rows + at, 16), v128.load(other + at, 16)));
      }
      store<f32>(out, laneSum(add(even, odd)));
    }
  }
}

function formRow(row: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const first = add(mul(a, v128.load32_splat(row)), mul(b, v128.load32_splat(row, 4)));
  return add(first, add(mul(c, v128.load32_splat(row, 8)), mul(d, v128.load32_splat(row, 12))));
}

/**
 * At each sample, √(mᵀ·F·m), where m holds the matches of `whitened` with four shapes, and F is
 * the 4 × 4 form of the sample's hop. `shapes` is interleaved.
 */
export function score(
  whitened: usize,
  shapes: usize,
  length: usize,
  forms: usize,
  hops: usize,
  hop: usize,
  out: usize,
): void {
  for (const end = forms + 64 * hops; forms < end; forms += 64) {
    for (const stop = out + 4 * hop; out < stop; out += VECTOR, whitened += VECTOR) {
      let a = all(0);
      let b = a;
      let c = a;
      let d = a;
      for (let tap = shapes, from = whitened; tap < shapes + 16 * length; tap += 16, from += 4) {
        const values = v128.load(from);
        a = add(a, mul(values, v128.load32_splat(tap)));
        b = add(b, mul(values, v128.load32_splat(tap, 4)));
        c = add(c, mul(values, v128.load32_splat(tap, 8)));
        d = add(d, mul(values, v128.load32_splat(tap, 12)));
      }
      const upper = add(
        mul(a, formRow(forms, a, b, c, d)),
        mul(b, formRow(forms + 16, a, b, c, d)),
      );
      const lower = add(
        mul(c, formRow(forms + 32, a, b, c, d)),
        mul(d, formRow(forms + 48, a, b, c, d)),
      );
      v128.store(out, f32x4.sqrt(f32x4.pmax(all(0), add(upper, lower))));
    }
  }
}
