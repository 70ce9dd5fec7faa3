// Typed arrays in and out of kernels/prediction.ts.
import binary from '../../kernels/prediction.ts?wasm';

interface Kernel {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  correlate(a: number, length: number, b: number, step: number, out: number, count: number): void;
  multiply(signal: number, window: number, length: number): void;
  filteredPowers(
    a: number,
    length: number,
    b: number,
    size: number,
    out: number,
    count: number,
  ): void;
  levinson(lags: number, order: number, taps: number): number;
  solveSymmetric(matrix: number, b: number, size: number): number;
}

export type Samples = Float32Array | Float64Array;

const PAGE_BYTES = 65536;
const instance = new WebAssembly.Instance(new WebAssembly.Module(binary));
const kernel = instance.exports as unknown as Kernel;
const HEAP_START = kernel.heapStart();
let heap = new Float64Array(kernel.memory.buffer);

/** Lays arrays in the kernel's memory, a number standing for so many zeros. Gives their addresses. */
function place(...items: (Samples | number)[]): number[] {
  let next = HEAP_START;
  return items.map((item) => {
    const address = next;
    next += 8 * (typeof item === 'number' ? item : item.length);
    if (next > heap.byteLength) {
      kernel.memory.grow(Math.ceil((next - heap.byteLength) / PAGE_BYTES));
      heap = new Float64Array(kernel.memory.buffer);
    }
    if (typeof item === 'number') heap.fill(0, address / 8, next / 8);
    else heap.set(item, address / 8);
    return address;
  });
}

function copyOut(address: number, length: number): Float64Array {
  return heap.slice(address / 8, address / 8 + length);
}

/** Σ taps[n] · signal[k · step + n], for each k at which the taps lie wholly on the signal. */
export function correlate(taps: Samples, signal: Samples, step: number = 1): Float64Array {
  const count = Math.max(0, Math.floor((signal.length - taps.length) / step) + 1);
  const [tapsAt, signalAt, out] = place(taps, signal, count);
  kernel.correlate(tapsAt, taps.length, signalAt, step, out, count);
  return copyOut(out, count);
}

/** The mean square of `correlate(taps, signal)` in each run of `size` samples. */
export function filteredPowers(taps: Samples, signal: Samples, size: number): Float64Array {
  const count = Math.floor((signal.length - taps.length + 1) / size);
  const [tapsAt, out, signalAt] = place(taps.length, count, (signal.length >> 1) + 17);
  const floats = new Float32Array(heap.buffer);
  floats.set(taps, tapsAt / 4);
  floats.set(signal, signalAt / 4);
  kernel.filteredPowers(tapsAt, taps.length, signalAt, size, out, count);
  return copyOut(out, count);
}

/** Lags 0 .. `lastLag` of the signal under a window of its length, with zeros beyond. */
export function autocorrelation(signal: Samples, lastLag: number, window?: Samples): Float64Array {
  // The kernel is quickest on a multiple of twelve lags.
  const count = 12 * Math.ceil((lastLag + 1) / 12);
  const [signalAt, , windowAt, out] = place(signal, count, window ?? 0, count);
  if (window) kernel.multiply(signalAt, windowAt, signal.length);
  kernel.correlate(signalAt, signal.length, signalAt, 1, out, count);
  return copyOut(out, lastLag + 1);
}

/** An autoregressive model of a sound. */
export interface Predictor {
  /** `correlate(taps, signal)[n]` is the error in predicting `signal[n + order]` from its past. */
  readonly taps: Float64Array;
  readonly order: number;
  readonly errorPower: number;
}

export function predictorFromLags(lags: Float64Array): Predictor {
  const order = lags.length - 1;
  const [lagsAt, tapsAt] = place(lags, lags.length);
  const errorPower = kernel.levinson(lagsAt, order, tapsAt);
  return { taps: copyOut(tapsAt, lags.length), order, errorPower };
}

export interface Solution {
  readonly x: Float64Array;
  readonly logDeterminant: number;
}

/** Solves M·x = b from M's lower triangle, by rows. Gives nothing unless M is positive definite. */
export function solveSymmetric(matrix: Float64Array, b: Float64Array): Solution | undefined {
  const [matrixAt, bAt] = place(matrix, b);
  const logDeterminant = kernel.solveSymmetric(matrixAt, bAt, b.length);
  return Number.isNaN(logDeterminant) ? undefined : { x: copyOut(bAt, b.length), logDeterminant };
}
