// A polyphase filter in f32. Counts of taps are multiples of 4. See src/dsp/resample/.
import { add, all, laneSum, mul, VECTOR } from './fourier/vectors';

/** Interpolates one phase's taps between the middle two of four rows, by a Lagrange cubic. */
function interpolateTaps(taps: usize, rows: usize, rowBytes: usize, t: f64): void {
  const w0 = all(<f32>((-t * (t - 1) * (t - 2)) / 6));
  const w1 = all(<f32>(((t + 1) * (t - 1) * (t - 2)) / 2));
  const w2 = all(<f32>((-(t + 1) * t * (t - 2)) / 2));
  const w3 = all(<f32>(((t + 1) * t * (t - 1)) / 6));
  for (let at: usize = 0; at < rowBytes; at += VECTOR) {
    const row = rows + at;
    const outer = add(mul(w0, v128.load(row)), mul(w3, v128.load(row + 3 * rowBytes)));
    const inner = add(mul(w1, v128.load(row + rowBytes)), mul(w2, v128.load(row + 2 * rowBytes)));
    v128.store(taps + at, add(outer, inner));
  }
}

function dot(taps: usize, rowBytes: usize, input: usize): f32 {
  let sum = all(0);
  for (let at: usize = 0; at < rowBytes; at += VECTOR)
    sum = add(sum, mul(v128.load(taps + at), v128.load(input + at)));
  return laneSum(sum);
}

/** Four outputs of one phase, which share each load of the taps. Strides are in bytes. */
function dotFour(
  taps: usize,
  rowBytes: usize,
  input: usize,
  inputStride: usize,
  output: usize,
  outputStride: usize,
): void {
  let a = all(0);
  let b = a;
  let c = a;
  let d = a;
  const twoStrides = 2 * inputStride;
  const threeStrides = 3 * inputStride;
  for (const end = taps + rowBytes; taps < end; taps += VECTOR, input += VECTOR) {
    const tap = v128.load(taps);
    a = add(a, mul(tap, v128.load(input)));
    b = add(b, mul(tap, v128.load(input + inputStride)));
    c = add(c, mul(tap, v128.load(input + twoStrides)));
    d = add(d, mul(tap, v128.load(input + threeStrides)));
  }
  store<f32>(output, laneSum(a));
  store<f32>(output + outputStride, laneSum(b));
  store<f32>(output + 2 * outputStride, laneSum(c));
  store<f32>(output + 3 * outputStride, laneSum(d));
}

/**
 * Output n is the taps of the phase (firstPhase + n·down) / up, on the input from that quotient on.
 * `table` has a row of taps for each 1/rowsPerSample of a sample, from one row before phase zero.
 */
export function resample(
  output: usize,
  count: usize,
  input: usize,
  up: usize,
  down: usize,
  firstPhase: usize,
  table: usize,
  rowsPerSample: usize,
  tapCount: usize,
  taps: usize,
): void {
  const rowBytes = 4 * tapCount;
  for (let first: usize = 0; first < min(up, count); first++) {
    const position = <u64>firstPhase + <u64>first * down;
    const row = (<f64>(position % up) * <f64>rowsPerSample) / <f64>up;
    interpolateTaps(taps, table + <usize>row * rowBytes, rowBytes, row - Math.floor(row));
    let from = input + 4 * <usize>(position / up);
    let n = first;
    for (; n + 3 * up < count; n += 4 * up, from += 16 * down)
      dotFour(taps, rowBytes, from, 4 * down, output + 4 * n, 4 * up);
    for (; n < count; n += up, from += 4 * down)
      store<f32>(output + 4 * n, dot(taps, rowBytes, from));
  }
}
