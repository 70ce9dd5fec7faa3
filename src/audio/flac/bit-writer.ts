import type { ByteArray } from '../bytes';

/** Writes bits, the most significant first, into a buffer of fixed size. */
export class BitWriter {
  private readonly bytes: ByteArray;
  private size = 0;
  /** Its lowest `pendingCount` bits are not yet in `bytes`. */
  private pending = 0;
  private pendingCount = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  /** The lowest `count` bits of `value`, which may be negative. Up to 48 bits. */
  write(value: number, count: number): void {
    if (count > 24) {
      this.write(Math.floor(value / 2 ** 24), count - 24);
      count = 24;
    }
    const pending = (this.pending << count) | (value & ((1 << count) - 1));
    let left = this.pendingCount + count;
    while (left >= 8) this.bytes[this.size++] = pending >> (left -= 8);
    this.pending = pending;
    this.pendingCount = left;
  }

  /** Fills the last byte with zeros, and returns all that was written. */
  aligned(): ByteArray {
    this.write(0, -this.pendingCount & 7);
    return this.bytes.subarray(0, this.size);
  }
}
