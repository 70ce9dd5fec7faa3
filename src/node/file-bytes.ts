import { close, read } from 'node:fs';
import { promisify } from 'node:util';
import type { Bytes } from '../audio/bytes';
import { clamp } from '../core/numbers';

const readAt = promisify(read);

/** An open file, which is closed once nothing refers to it. */
export interface Descriptor {
  readonly fd: number;
}

const unused = new FinalizationRegistry<number>((fd) => close(fd, () => {}));

export function descriptorOf(fd: number): Descriptor {
  const descriptor = { fd };
  unused.register(descriptor, fd);
  return descriptor;
}

/** A stretch of an open file. Node's own `openAsBlob` cannot reach past 4 GB. */
export function fileBytes(file: Descriptor, offset: number, size: number): Bytes {
  return {
    size,
    slice(start = 0, end = size) {
      const from = clamp(start, 0, size);
      return fileBytes(file, offset + from, clamp(end, from, size) - from);
    },
    async arrayBuffer() {
      const bytes = new Uint8Array(size);
      for (let done = 0; done < size;) {
        const { bytesRead } = await readAt(file.fd, bytes, done, size - done, offset + done);
        if (bytesRead === 0) throw new Error('The file became shorter while it was open.');
        done += bytesRead;
      }
      return bytes.buffer;
    },
  };
}
