// Sound from and to other programs.
import { fstatSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { piecesOf, type ByteArray, type Bytes } from '../audio/bytes';
import { spooled, type Sink } from '../audio/sink';
import { fileBytes } from './file-bytes';
import { fileSink, namelessFile, temporarySpool } from './file-sink';

/** All that a stream holds, kept in the temporary folder so that it can be read in any order. */
export function bytesOfStream(stream: Readable): Promise<Bytes> {
  return spooled(temporarySpool(), stream);
}

function send(stream: Writable, bytes: ByteArray): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.write(bytes, (error) => (error ? reject(error) : resolve()));
  });
}

/** A file whose writer `seeks` is finished in the temporary folder first. */
export async function writeToStream<Result>(
  stream: Writable,
  seeks: boolean,
  write: (sink: Sink) => Promise<Result>,
): Promise<Result> {
  if (!seeks) {
    const seek = (): Promise<void> => Promise.reject(new Error('A pipe cannot seek.'));
    return write({ write: (bytes) => send(stream, bytes), seek });
  }
  const file = namelessFile();
  const result = await write(fileSink(file.fd, tmpdir()));
  for await (const piece of piecesOf(fileBytes(file, 0, fstatSync(file.fd).size)))
    await send(stream, piece);
  return result;
}
