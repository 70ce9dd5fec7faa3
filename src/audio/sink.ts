import { LimitError } from '../core/errors';
import { joined, type ByteArray, type Bytes } from './bytes';

const LEAST_WRITE_BYTES = 1 << 20;

/** Where a file is written. A `FileSystemWritableFileStream` fits as it is. */
export interface Sink {
  /** Writes at the current position and moves past it. The caller must not reuse `bytes`. */
  write(bytes: ByteArray): Promise<void>;
  /** Goes back to a byte already written, so that a header can be completed. */
  seek(position: number): Promise<void>;
}

/** Holds the decoded samples of a compressed file for as long as it is open. */
export interface Spool {
  write(bytes: ByteArray): Promise<void>;
  /** All that was written so far. */
  contents(): Bytes;
}

/** Lets `work` go on while its last write is under way. No write outlasts the call. */
export async function writingBehind(
  sink: Sink,
  work: (sink: Sink) => Promise<void>,
): Promise<void> {
  let last = Promise.resolve();
  async function after(step: () => Promise<void>): Promise<void> {
    await last;
    last = step();
    // The next step throws it.
    last.catch(() => undefined);
  }
  await work({
    write: (bytes) => after(() => sink.write(bytes)),
    seek: (position) => after(() => sink.seek(position)),
  }).finally(() => last);
}

/** Adds some bytes to a spool, and returns just those. */
export async function spooled(spool: Spool, pieces: AsyncIterable<ByteArray>): Promise<Bytes> {
  const start = spool.contents().size;
  await writingBehind(
    { write: (bytes) => spool.write(bytes), seek: async () => {} },
    async (sink) => {
      for await (const piece of gathered(pieces)) await sink.write(piece);
    },
  );
  return spool.contents().slice(start);
}

/** Each write has a cost of its own, so small pieces go together. */
export async function* gathered(pieces: AsyncIterable<ByteArray>): AsyncGenerator<ByteArray> {
  let batch: ByteArray[] = [];
  let size = 0;
  for await (const piece of pieces) {
    batch.push(piece);
    if ((size += piece.length) < LEAST_WRITE_BYTES) continue;
    yield adjoined(batch);
    [batch, size] = [[], 0];
  }
  if (size > 0) yield adjoined(batch);
}

/** Pieces that already lie side by side in one buffer need no copy. */
function adjoined(pieces: readonly ByteArray[]): ByteArray {
  const [{ buffer, byteOffset }] = pieces;
  let end = byteOffset;
  for (const piece of pieces) {
    if (piece.buffer !== buffer || piece.byteOffset !== end) return joined(pieces);
    end += piece.length;
  }
  return new Uint8Array(buffer, byteOffset, end - byteOffset);
}

/** Collects bytes in blobs, which a browser keeps outside the page's memory and pages to disk. */
export class BlobSink implements Sink, Spool {
  private before: Blob[] = [];
  private after = new Blob();

  async write(bytes: ByteArray): Promise<void> {
    const part = new Blob([bytes]);
    // Reading waits until the browser has stored the part, and fails if it had no room for it.
    await part
      .slice(0, 1)
      .arrayBuffer()
      .catch((cause: unknown) => {
        throw new LimitError(
          'The browser has no room for this much sound. Free some disk space, or use the command line.',
          { cause },
        );
      });
    this.before.push(part);
    this.after = this.after.slice(bytes.length);
  }

  seek(position: number): Promise<void> {
    const whole = this.contents();
    this.before = [whole.slice(0, position)];
    this.after = whole.slice(position);
    return Promise.resolve();
  }

  /** All that was written, with an optional media type such as `audio/wav`. */
  contents(type?: string): Blob {
    return new Blob([...this.before, this.after], { type });
  }
}
