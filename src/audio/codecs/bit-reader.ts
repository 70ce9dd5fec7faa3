/** Reads bits, the most significant first. Reading past the end throws a `RangeError`. */
export class BitReader {
  /** In bits. */
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** The next 25 bits or more, at the top of a 32-bit word. */
  peek(): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    if (at + 3 < bytes.length) {
      const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
      return word << (position & 7);
    }
    if (at >= bytes.length) throw new RangeError('The bits ran out.');
    const word = (bytes[at] << 24) | ((bytes[at + 1] ?? 0) << 16) | ((bytes[at + 2] ?? 0) << 8);
    return word << (position & 7);
  }

  /** Up to 48 bits. */
  unsigned(count: number): number {
    if (count === 0) return 0;
    if (count > 24) return this.unsigned(count - 24) * 2 ** 24 + this.unsigned(24);
    const value = this.peek() >>> (32 - count);
    this.position += count;
    return value;
  }

  signed(count: number): number {
    if (count === 0) return 0;
    if (count > 24) return this.signed(count - 24) * 2 ** 24 + this.unsigned(24);
    const value = this.peek() >> (32 - count);
    this.position += count;
    return value;
  }

  /** Moves to the start of a byte, and returns its index. */
  align(): number {
    this.position = (this.position + 7) & ~7;
    return this.position >>> 3;
  }
}
