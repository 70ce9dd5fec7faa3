// One round of declipping. See src/processes/declip/rebuild.ts.
import { addInverseReal, forwardReal, hopOf, rowBytesOf } from './fourier/real-fft';
import { add, all, div, mul, norm, sub, VECTOR } from './fourier/vectors';

/** Spectra, and their powers, are kept for this many frames: those of one neighbourhood. */
const RING: usize = 5;

function storePowers(spectrum: usize, rowBytes: usize, powers: usize): void {
  for (let at: usize = 0; at < rowBytes; at += VECTOR) {
    v128.store(powers + at, norm(v128.load(spectrum + at), v128.load(spectrum + rowBytes + at)));
  }
}

/** Scales each cell by 1 − threshold/power, with the power summed 1, 2, 3, 2, 1 over five frames. */
function shrink(
  spectrum: usize,
  rowBytes: usize,
  powers: usize,
  middle: usize,
  thresholds: usize,
): void {
  const own = powers + (middle % RING) * rowBytes;
  const next = powers + ((middle + 1) % RING) * rowBytes;
  const last = powers + ((middle + 2) % RING) * rowBytes;
  const first = powers + ((middle + 3) % RING) * rowBytes;
  const previous = powers + ((middle + 4) % RING) * rowBytes;
  for (let at: usize = 0; at < rowBytes; at += VECTOR) {
    const near = add(v128.load(previous + at), v128.load(next + at));
    const far = add(v128.load(first + at), v128.load(last + at));
    const power = add(add(mul(all(3), v128.load(own + at)), far), add(near, near));
    const gain = f32x4.pmax(all(0), sub(all(1), div(v128.load(thresholds + at), power)));
    v128.store(spectrum + at, mul(gain, v128.load(spectrum + at)));
    v128.store(spectrum + rowBytes + at, mul(gain, v128.load(spectrum + rowBytes + at)));
  }
}

/**
 * Adds the shrunk frames of `samples` to `sparse`. The first two and the last two only serve as
 * neighbours. `ring` has room for fifteen rows.
 */
export function sparsify(
  plan: usize,
  samples: usize,
  count: usize,
  thresholds: usize,
  ring: usize,
  sparse: usize,
): void {
  const rowBytes = rowBytesOf(plan);
  const hopBytes = 4 * hopOf(plan);
  const powers = ring + 2 * RING * rowBytes;
  for (let frame: usize = 0; frame < count; frame++) {
    const newest = ring + 2 * (frame % RING) * rowBytes;
    forwardReal(plan, samples + frame * hopBytes, newest);
    storePowers(newest, rowBytes, powers + (frame % RING) * rowBytes);
    if (frame < RING - 1) continue;
    const middle = frame - 2;
    const spectrum = ring + 2 * (middle % RING) * rowBytes;
    shrink(spectrum, rowBytes, powers, middle, thresholds);
    addInverseReal(plan, spectrum, sparse + middle * hopBytes);
  }
}

/** Confines `sparse` to its bounds as the new `estimate`, steps on to `ahead`, and clears it. */
export function project(
  sparse: usize,
  floors: usize,
  ceilings: usize,
  estimate: usize,
  ahead: usize,
  length: usize,
  momentum: f32,
): void {
  for (let at: usize = 0; at < 4 * length; at += VECTOR) {
    const raised = f32x4.pmax(v128.load(floors + at), v128.load(sparse + at));
    const next = f32x4.pmin(v128.load(ceilings + at), raised);
    v128.store(ahead + at, add(next, mul(all(momentum), sub(next, v128.load(estimate + at)))));
    v128.store(estimate + at, next);
    v128.store(sparse + at, all(0));
  }
}

/** Multiplies one row by another. */
export function scaleRow(row: usize, factors: usize, rowBytes: usize): void {
  for (let at: usize = 0; at < rowBytes; at += VECTOR) {
    v128.store(row + at, mul(v128.load(row + at), v128.load(factors + at)));
  }
}
