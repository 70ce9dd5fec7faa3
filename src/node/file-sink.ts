import { randomUUID } from 'node:crypto';
import { openSync, statfsSync, unlinkSync, write } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Sink, Spool } from '../audio/sink';
import type { SpillFile } from '../flow/spill';
import { concerning } from './failure';
import { descriptorOf, fileBytes, type Descriptor } from './file-bytes';

const writeAt = promisify(write);

async function writeAll(fd: number, bytes: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += (await writeAt(fd, bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
}

/** Failures are reported under the name `path`. */
export function fileSink(fd: number, path: string): Sink {
  let position = 0;
  return {
    async write(bytes) {
      await writeAll(fd, bytes, position).catch((error: unknown) => {
        throw concerning(path, error);
      });
      position += bytes.length;
    },
    seek(to) {
      position = to;
      return Promise.resolve();
    },
  };
}

/** It loses its name at once, so the system frees it however the process ends. */
export function namelessFile(): Descriptor {
  const path = join(tmpdir(), `burin-${randomUUID()}`);
  const file = descriptorOf(openSync(path, 'wx+', 0o600));
  unlinkSync(path);
  return file;
}

/** A spool in the temporary folder, made when it is first written to. */
export function temporarySpool(): Spool {
  let file: Descriptor | undefined;
  let size = 0;
  return {
    async write(bytes) {
      try {
        file ??= namelessFile();
        await writeAll(file.fd, bytes, size);
      } catch (error) {
        throw concerning(`Decoding into ${tmpdir()} (set by TMPDIR)`, error);
      }
      size += bytes.length;
    },
    contents: () => (file ? fileBytes(file, 0, size) : new Blob()),
  };
}

/** Leaves the rest of a small disk, or of a temporary folder that lies in memory, to others. */
const SPILL_SHARE_OF_FREE_SPACE = 0.25;

/** A scratch file for rendered blocks in the temporary folder, made when it is first written to. */
export function temporarySpill(): SpillFile | undefined {
  let file: Descriptor | undefined;
  try {
    const { bavail, bsize } = statfsSync(tmpdir());
    return {
      capacity: SPILL_SHARE_OF_FREE_SPACE * bavail * bsize,
      write: async (position, bytes) => writeAll((file ??= namelessFile()).fd, bytes, position),
      read: async (position, length) =>
        fileBytes((file ??= namelessFile()), position, length).arrayBuffer(),
    };
  } catch {
    return undefined;
  }
}
