// Blocks on disk. The disk may fill up, fail or be cleared at any time, which costs only time.
import { release } from '../core/memory';
import { range } from '../core/numbers';

/** A scratch file. */
export interface SpillFile {
  /** The most bytes that may be written. */
  readonly capacity: number;
  write(position: number, bytes: Uint8Array): Promise<void>;
  read(position: number, length: number): Promise<ArrayBuffer>;
}

interface Stored {
  readonly position: number;
  readonly rowCount: number;
  readonly byteLength: number;
  readonly checksum: number;
  readonly written: Promise<unknown>;
}

/** While this much waits for a slow disk, further blocks are dropped. */
const MOST_WAITING_BYTES = 16 * 2 ** 20;

/** FNV-1a over words. It tells a block from zeros, or from another that took its place. */
function checksumOf(buffer: ArrayBuffer): number {
  const words = new Int32Array(buffer);
  let sum = 0x811c9dc5;
  for (let at = 0; at < words.length; at++)
    sum = Math.imul(sum ^ (sum >>> 15) ^ words[at], 0x1000193);
  return sum;
}

/** A ring: when the file is full, new blocks overwrite the oldest. */
export class Spill {
  /** In the order of writing. */
  private readonly stored = new Map<number, Stored>();
  private end = 0;
  private waitingBytes = 0;
  private fitted = Infinity;

  constructor(private readonly file: SpillFile) {}

  /** Shrinks to what fitted, if the disk fills up. */
  get capacity(): number {
    return Math.min(this.file.capacity, this.fitted);
  }

  has(id: number): boolean {
    return this.stored.has(id);
  }

  put(id: number, rows: readonly Float32Array[]): void {
    const byteLength = rows.length * rows[0].byteLength;
    if (this.has(id) || byteLength > this.capacity || this.waitingBytes > MOST_WAITING_BYTES)
      return;
    const samples = new Float32Array(byteLength / 4);
    rows.forEach((row, index) => samples.set(row, index * row.length));
    const position = this.claim(byteLength);
    const checksum = checksumOf(samples.buffer);
    this.waitingBytes += byteLength;
    const written = this.file
      .write(position, new Uint8Array(samples.buffer))
      .catch(() => {
        this.stored.delete(id);
        this.fitted = Math.min(this.fitted, position);
      })
      .finally(() => {
        this.waitingBytes -= byteLength;
        release(samples);
      });
    this.stored.set(id, { position, rowCount: rows.length, byteLength, checksum, written });
  }

  async get(id: number): Promise<Float32Array[] | undefined> {
    const stored = this.stored.get(id);
    if (!stored) return undefined;
    const { position, rowCount, byteLength, checksum, written } = stored;
    await written;
    const buffer = await this.file.read(position, byteLength).catch(() => undefined);
    if (buffer?.byteLength !== byteLength || checksumOf(buffer) !== checksum) {
      this.stored.delete(id);
      return undefined;
    }
    const rowBytes = byteLength / rowCount;
    const rows = range(rowCount).map(
      (row) => new Float32Array(buffer.slice(row * rowBytes, (row + 1) * rowBytes)),
    );
    release(new Uint8Array(buffer));
    return rows;
  }

  /** The position for so many bytes, whose earlier blocks are forgotten. */
  private claim(byteLength: number): number {
    const previousEnd = this.end;
    const position = previousEnd + byteLength > this.capacity ? 0 : previousEnd;
    this.end = position + byteLength;
    for (const [id, oldest] of this.stored) {
      const isSkipped = position < previousEnd && oldest.position >= previousEnd;
      const isOverwritten = oldest.position >= position && oldest.position < this.end;
      if (!isSkipped && !isOverwritten) break;
      this.stored.delete(id);
    }
    return position;
  }
}
