import { checkpoint, type Job } from '../../core/job';
import { readBytes, type Bytes } from '../bytes';

const READ_AHEAD = 1 << 20;

/** Reads a file from front to back in large pieces, and reports how far it has come. */
export class ByteWindow {
  private start = 0;
  private held: Uint8Array = new Uint8Array();

  constructor(
    private readonly bytes: Bytes,
    private readonly job: Job,
  ) {}

  /** The bytes from `position` on: at least `least` of them, unless the file ends sooner. */
  async from(position: number, least: number): Promise<Uint8Array> {
    const end = Math.min(position + least, this.bytes.size);
    if (position < this.start || end > this.start + this.held.length) {
      checkpoint(this.job, position / this.bytes.size);
      this.held = await readBytes(this.bytes, position, least + READ_AHEAD);
      this.start = position;
    }
    return this.held.subarray(position - this.start);
  }
}

/** Consecutive packets of the given sizes, for as long as the file holds them whole. */
export async function* packetsOf(
  bytes: Bytes,
  sizes: Iterable<number>,
  job: Job,
): AsyncGenerator<Uint8Array> {
  const window = new ByteWindow(bytes, job);
  let position = 0;
  for (const size of sizes) {
    if (!(size > 0) || position + size > bytes.size) return;
    yield (await window.from(position, size)).subarray(0, size);
    position += size;
  }
}

/** Sizes that cut `total` bytes into equal packets, of which the last may be shorter. */
export function* equalSizes(total: number, size: number): Generator<number> {
  for (let left = total; left > 0; left -= size) yield Math.min(left, size);
}
