// Products of matrices that have a few long rows, such as the channels of a recording.
import binary from '../../kernels/rows.ts?wasm';
import { sharedKernel } from './kernel';

/** `count` rows of `length` values, one after the other. */
export interface Rows {
  readonly count: number;
  readonly length: number;
  readonly values: Float32Array;
}

interface RowRoutines {
  correlate(out: number, a: number, b: number, count: number, bytes: number, same: boolean): void;
  mix(out: number, gains: number, rows: number, outs: number, count: number, bytes: number): void;
  weigh(out: number, weights: number, rows: number, count: number, bytes: number): void;
}

const rowKernel = sharedKernel<RowRoutines>(binary);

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
  const kernel = rowKernel();
  const outAt = kernel.reserve(out.values.byteLength);
  const [gainsAt, rowsAt] = [kernel.placeFloats(gains), kernel.placeFloats(rows.values)];
  kernel.exports.mix(outAt, gainsAt, rowsAt, out.count, rows.count, 4 * rows.length);
  out.values.set(kernel.floats(outAt, out.values.length));
  return out;
}

/** `left` · `right`ᵀ, row by row, for two matrices of one shape. */
export function crossProducts(left: Rows, right: Rows = left): Float64Array {
  const { count, length, values } = left;
  const kernel = rowKernel();
  const outAt = kernel.reserve(8 * count ** 2);
  const [leftAt, rightAt] = [kernel.placeFloats(values), kernel.placeFloats(right.values)];
  kernel.exports.correlate(outAt, leftAt, rightAt, count, 4 * length, left === right);
  return kernel.doubles(outAt, count ** 2).slice();
}

/** `rows` · diag(`weights`) · `rows`ᵀ, row by row. */
export function weightedProducts(
  { count, length, values }: Rows,
  weights: Float32Array,
  out: Float64Array = new Float64Array(count ** 2),
): Float64Array {
  const kernel = rowKernel();
  const [outAt, weightedAt] = [kernel.reserve(out.byteLength), kernel.reserve(values.byteLength)];
  const rowsAt = kernel.placeFloats(values);
  kernel.exports.weigh(weightedAt, kernel.placeFloats(weights), rowsAt, count, 4 * length);
  kernel.exports.correlate(outAt, weightedAt, rowsAt, count, 4 * length, true);
  out.set(kernel.doubles(outAt, out.length));
  return out;
}
