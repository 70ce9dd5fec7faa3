// WAV, AIFF and CAF are all a row of chunks: a four-letter code, a size, and a body.
import { LimitError } from '../../core/errors';
import { codeAt, readBytes, viewOf, type Bytes } from '../bytes';
import { MOST_CHUNKS } from '../limits';

export interface Chunk {
  readonly id: string;
  /** The size that the header gives. `body` is smaller if the file is cut short. */
  readonly size: number;
  readonly body: Bytes;
  /** Where in the file its body starts. */
  readonly start: number;
}

export interface ChunkSyntax {
  readonly headerSize: number;
  /** Whether a body of odd size is followed by a spare byte. */
  readonly padded: boolean;
  /** `rest` is all that follows the header. */
  sizeOf(id: string, header: DataView, rest: Bytes): number | Promise<number>;
}

export function isWhole({ body, size }: Chunk): boolean {
  return body.size === size;
}

export function isChunkId(id: string): boolean {
  return /^[!-~][ -~]{3}$/.test(id);
}

/** The chunks from byte `start` on, up to the end or the first thing that is not a chunk. */
export async function readChunks(
  bytes: Bytes,
  start: number,
  syntax: ChunkSyntax,
): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  let position = start;
  let mayBePadded = false;
  while (position + syntax.headerSize <= bytes.size) {
    const window = await readBytes(bytes, position, syntax.headerSize + 1);
    const skip: number = mayBePadded && isPadding(window) ? 1 : 0;
    const header = window.subarray(skip, skip + syntax.headerSize);
    const id = codeAt(header, 0);
    if (header.length < syntax.headerSize || !isChunkId(id)) break;
    position += skip + syntax.headerSize;
    const size = await syntax.sizeOf(id, viewOf(header), bytes.slice(position));
    if (
      chunks.push({ id, size, start: position, body: bytes.slice(position, position + size) }) >
      MOST_CHUNKS
    ) {
      throw new LimitError(`The file has more than ${MOST_CHUNKS} chunks. Export it again.`);
    }
    position += size;
    mayBePadded = syntax.padded && size % 2 === 1;
  }
  return chunks;
}

/** Some writers forget the spare byte, and some fill it with other than zero. */
function isPadding(window: Uint8Array): boolean {
  return !isChunkId(codeAt(window, 0)) || isChunkId(codeAt(window, 1));
}

/** Enough for any chunk that is parsed, so a header that claims gigabytes allocates nothing. */
const MOST_PARSED_BYTES = 1 << 24;

/** The body of the first chunk with this code, for parsing. */
export async function bodyOf(
  chunks: readonly Chunk[],
  id: string,
): Promise<Uint8Array | undefined> {
  const chunk = chunks.find((candidate) => candidate.id === id);
  return chunk && readBytes(chunk.body, 0, MOST_PARSED_BYTES);
}
