// Products of matrices that have a few long rows of f32, laid end to end. See src/dsp/rows.ts.

/** Sums run in f32 for this many bytes of a row, and then move to f64. */
const RUN_BYTES: usize = 1024;

function laneSum(lanes: v128): f64 {
  const low = f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
  return <f64>low + <f64>(f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3));
}

function dot(a: usize, b: usize, rowBytes: usize): f64 {
  const whole = rowBytes & ~31;
  let total: f64 = 0;
  let at: usize = 0;
  while (at < whole) {
    let even = f32x4.splat(0);
    let odd = f32x4.splat(0);
    for (const end = min(whole, at + RUN_BYTES); at < end; at += 32) {
      even = f32x4.add(even, f32x4.mul(v128.load(a + at), v128.load(b + at)));
      odd = f32x4.add(odd, f32x4.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
    }
    total += laneSum(f32x4.add(even, odd));
  }
  for (; at < rowBytes; at += 4) total += <f64>load<f32>(a + at) * <f64>load<f32>(b + at);
  return total;
}

/** out[i][j] = left[i] · right[j], in f64. A symmetric result is summed only once. */
export function correlate(
  out: usize,
  left: usize,
  right: usize,
  count: usize,
  rowBytes: usize,
  isSymmetric: bool,
): void {
  for (let i: usize = 0; i < count; i++) {
    for (let j: usize = isSymmetric ? i : 0; j < count; j++) {
      const product = dot(left + i * rowBytes, right + j * rowBytes, rowBytes);
      store<f64>(out + 8 * (i * count + j), product);
      if (isSymmetric) store<f64>(out + 8 * (j * count + i), product);
    }
  }
}

/** out[i] = Σ gains[i][j] · rows[j]. */
export function mix(
  out: usize,
  gains: usize,
  rows: usize,
  outCount: usize,
  count: usize,
  rowBytes: usize,
): void {
  const whole = rowBytes & ~15;
  memory.fill(out, 0, outCount * rowBytes);
  for (let i: usize = 0; i < outCount; i++) {
    const sum = out + i * rowBytes;
    for (let j: usize = 0; j < count; j++) {
      const gain = load<f32>(gains + 4 * (i * count + j));
      const lanes = f32x4.splat(gain);
      const row = rows + j * rowBytes;
      let at: usize = 0;
      for (; at < whole; at += 16) {
        v128.store(sum + at, f32x4.add(v128.load(sum + at), f32x4.mul(lanes, v128.load(row + at))));
      }
      for (; at < rowBytes; at += 4) {
        store<f32>(sum + at, load<f32>(sum + at) + gain * load<f32>(row + at));
      }
    }
  }
}

/** out[i][t] = weights[t] · rows[i][t]. */
export function weigh(
  out: usize,
  weights: usize,
  rows: usize,
  count: usize,
  rowBytes: usize,
): void {
  const whole = rowBytes & ~15;
  for (let row: usize = 0; row < count * rowBytes; row += rowBytes) {
    let at: usize = 0;
    for (; at < whole; at += 16) {
      v128.store(out + row + at, f32x4.mul(v128.load(weights + at), v128.load(rows + row + at)));
    }
    for (; at < rowBytes; at += 4) {
      store<f32>(out + row + at, load<f32>(weights + at) * load<f32>(rows + row + at));
    }
  }
}
