import { LimitError } from '../core/errors';
import type { ByteArray, Bytes } from './bytes';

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
  contents(): Bytes;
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
