import binary from '../../../kernels/dot-products.ts?wasm';
import { Kernel } from '../../dsp/kernel';

const SPARE_BYTES = 65536;

/** Zero outside `start` .. `start + values.length`. */
export interface SparseVector {
  readonly start: number;
  readonly values: Float64Array;
}

interface DotProducts {
  dot(x: number, y: number, count: number): number;
  dotFour(x: number, stride: number, y: number, count: number, out: number): void;
}

/** Sparse vectors in WebAssembly memory, where their dot products run in SIMD. */
export class VectorStore {
  private readonly kernel = new Kernel<DotProducts>(binary);
  private readonly products: Float64Array;
  private free: number;

  /** `capacity` counts the numbers of all vectors to come. */
  constructor(capacity: number) {
    // All at once, since growth would empty the vectors made so far.
    this.free = this.kernel.reserve(8 * capacity + SPARE_BYTES);
    this.products = this.zeros(0, 4).values;
  }

  zeros(start: number, length: number): SparseVector {
    const values = this.kernel.doubles(this.free, length);
    this.free += values.byteLength;
    return { start, values };
  }

  copyOf({ start, values }: SparseVector): SparseVector {
    const copy = this.zeros(start, values.length);
    copy.values.set(values);
    return copy;
  }

  dot(a: SparseVector, b: SparseVector): number {
    const from = Math.max(a.start, b.start);
    const count = Math.min(endOf(a), endOf(b)) - from;
    return count > 0 ? this.kernel.exports.dot(addressOf(a, from), addressOf(b, from), count) : 0;
  }

  /**
   * Of `other` with four vectors that were made in a row with one start and length, and that end
   * no sooner than it does. The next call reuses the result.
   */
  dotFour(first: SparseVector, other: SparseVector): Float64Array {
    const from = Math.max(first.start, other.start);
    const stride = first.values.byteLength;
    const count = endOf(other) - from;
    const out = this.products.byteOffset;
    this.kernel.exports.dotFour(addressOf(first, from), stride, addressOf(other, from), count, out);
    return this.products;
  }
}

export function endOf({ start, values }: SparseVector): number {
  return start + values.length;
}

function addressOf({ start, values }: SparseVector, index: number): number {
  return values.byteOffset + 8 * (index - start);
}
