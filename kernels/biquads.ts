// Recursive filters in f64, on two channels at once. See src/dsp/biquad.ts.

/** Keeps a decaying state out of the denormals, which are a hundred times as slow. */
const TINY: f64 = 1e-100;

function coefficient(sections: usize, index: usize): v128 {
  return f64x2.splat(load<f64>(sections + 8 * index));
}

/** Lays two rows of f32 side by side as f64. */
export function interleave(frames: usize, left: usize, right: usize, count: usize): void {
  for (let n: usize = 0; n < count; n++) {
    store<f64>(frames + 16 * n, <f64>load<f32>(left + 4 * n));
    store<f64>(frames + 16 * n, <f64>load<f32>(right + 4 * n), 8);
  }
}

export function deinterleave(frames: usize, left: usize, right: usize, count: usize): void {
  for (let n: usize = 0; n < count; n++) {
    store<f32>(left + 4 * n, <f32>load<f64>(frames + 16 * n));
    store<f32>(right + 4 * n, <f32>load<f64>(frames + 16 * n, 8));
  }
}

/**
 * Two sections of b0 b1 b2 a1 a2, in place and from rest, in direct form I. Each sample waits for
 * the one before it, so the second section runs in the first's idle time. `step` is ±16 bytes.
 */
export function runTwoSections(at: usize, step: isize, count: i32, sections: usize): void {
  const b0 = coefficient(sections, 0);
  const b1 = coefficient(sections, 1);
  const b2 = coefficient(sections, 2);
  const a1 = coefficient(sections, 3);
  const a2 = coefficient(sections, 4);
  const d0 = coefficient(sections, 5);
  const d1 = coefficient(sections, 6);
  const d2 = coefficient(sections, 7);
  const c1 = coefficient(sections, 8);
  const c2 = coefficient(sections, 9);
  const tiny = f64x2.splat(TINY);
  let x1 = f64x2.splat(0);
  let x2 = x1;
  let y1 = x1;
  let y2 = x1;
  let z1 = x1;
  let z2 = x1;
  for (let n = 0; n < count; n++, at += step) {
    const x = v128.load(at);
    const y = less(less(plus(plus(plus(tiny, b2, x2), b1, x1), b0, x), a2, y2), a1, y1);
    const z = less(less(plus(plus(plus(tiny, d2, y2), d1, y1), d0, y), c2, z2), c1, z1);
    v128.store(at, z);
    x2 = x1;
    x1 = x;
    y2 = y1;
    y1 = y;
    z2 = z1;
    z1 = z;
  }
}

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function less(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}
