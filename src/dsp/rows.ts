// Products of matrices that have a few long rows, such as the channels of a recording.
import binary from '../../kernels/rows.ts?wasm';

/** `count` rows of `length` values, one after the other. */
export interface Rows {
  readonly count: number;
  readonly length: number;
  readonly values: Float32Array;
}

interface Kernel {
  readonly memory: WebAssembly.Memory;
  heapBase(): number;
  correlate(out: number, a: number, b: number, count: number, bytes: number, same: boolean): void;
  mix(out: number, gains: number, rows: number, outs: number, count: number, bytes: number): void;
  weigh(out: number, weights: number, rows: number, count: number, bytes: number): void;
}

const PAGE_BYTES = 65536;
let loaded: Kernel | undefined;

/** The kernel, with the addresses of scratch areas that hold these numbers of floats. */
function reserve(...sizes: number[]): { kernel: Kernel; floats: Float32Array; at: number[] } {
  loaded ??= new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernel;
  const { memory } = loaded;
  const at = [loaded.heapBase()];
  sizes.forEach((size, index) => at.push(at[index] + 16 * Math.ceil(size / 4)));
  const missingBytes = at[sizes.length] - memory.buffer.byteLength;
  if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
  return { kernel: loaded, floats: new Float32Array(memory.buffer), at };
}

export function emptyRows(count: number, length: number): Rows {
  return { count, length, values: new Float32Array(count * length) };
}

export function rowsFrom(arrays: readonly Float32Array[]): Rows {
  const rows = emptyRows(arrays.length, arrays[0].length);
  arrays.forEach((array, index) => rows.values.set(array, index * rows.length));
  return rows;
}

/** A view, not a copy. */
export function rowOf({ length, values }: Rows, index: number): Float32Array {
  return values.subarray(index * length, (index + 1) * length);
}

/** `gains` · `rows`, for gains that are stored row by row. */
export function mixRows(
  gains: ArrayLike<number>,
  rows: Rows,
  out: Rows = emptyRows(gains.length / rows.count, rows.length),
): Rows {
  const { kernel, floats, at } = reserve(out.values.length, gains.length, rows.values.length);
  floats.set(gains, at[1] / 4);
  floats.set(rows.values, at[2] / 4);
  kernel.mix(at[0], at[1], at[2], out.count, rows.count, 4 * rows.length);
  out.values.set(floats.subarray(at[0] / 4, at[0] / 4 + out.values.length));
  return out;
}

/** `left` · `right`ᵀ, row by row, for two matrices of one shape. */
export function crossProducts(left: Rows, right: Rows = left): Float64Array {
  const { count, length, values } = left;
  const { kernel, floats, at } = reserve(2 * count ** 2, values.length, values.length);
  floats.set(values, at[1] / 4);
  floats.set(right.values, at[2] / 4);
  kernel.correlate(at[0], at[1], at[2], count, 4 * length, left === right);
  return new Float64Array(floats.buffer, at[0], count ** 2).slice();
}

/** `rows` · diag(`weights`) · `rows`ᵀ, row by row. */
export function weightedProducts(
  { count, length, values }: Rows,
  weights: Float32Array,
  out: Float64Array = new Float64Array(count ** 2),
): Float64Array {
  const { kernel, floats, at } = reserve(2 * out.length, values.length, values.length, length);
  floats.set(values, at[2] / 4);
  floats.set(weights, at[3] / 4);
  kernel.weigh(at[1], at[3], at[2], count, 4 * length);
  kernel.correlate(at[0], at[1], at[2], count, 4 * length, true);
  out.set(new Float64Array(floats.buffer, at[0], out.length));
  return out;
}
