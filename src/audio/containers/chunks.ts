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
  /** Set where the header gives no size, so that the body runs to the end of the file. */
  readonly isOpenEnded?: boolean;
}

export interface ChunkSyntax {
  readonly headerSize: number;
  /** Whether a body of odd size is followed by a spare byte. */
  readonly padded: boolean;
  /** Where bodies are filled up to a multiple of more than two bytes. */
  readonly alignment?: number;
  /** `rest` is all that follows the header. `Infinity` stands for all of that. */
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
    const stated = await syntax.sizeOf(id, viewOf(header), bytes.slice(position));
    const isOpenEnded = stated === Infinity;
    const size = isOpenEnded ? bytes.size - position : stated;
    const body = bytes.slice(position, position + size);
    if (chunks.push({ id, size, start: position, body, isOpenEnded }) > MOST_CHUNKS)
      throw new LimitError(`The file has more than ${MOST_CHUNKS} chunks. Export it again.`);
    const { alignment = 1 } = syntax;
    position += alignment * Math.ceil(size / alignment);
    mayBePadded = syntax.padded && size % 2 === 1;
  }
  return chunks;
}

/** Some writers forget the spare byte, and some fill it with other than zero. */
function isPadding(window: Uint8Array): boolean {
  return !isChunkId(codeAt(window, 0)) || isChunkId(codeAt(window, 1));
}

/** Enough for any chunk that is parsed, so a header that claims gigabytes allocates nothing. */
export const MOST_PARSED_BYTES = 1 << 24;

/** The body of the first chunk with this code, for parsing. */
export async function bodyOf(
  chunks: readonly Chunk[],
  id: string,
): Promise<Uint8Array | undefined> {
  const chunk = chunks.find((candidate) => candidate.id === id);
  return chunk && readBytes(chunk.body, 0, MOST_PARSED_BYTES);
}

/** The bodies of all chunks whose codes match, for parsing. */
export async function bodiesOf(
  chunks: readonly Chunk[],
  ids: RegExp,
): Promise<{ id: string; body: Uint8Array }[]> {
  const bodies = [];
  let room = MOST_PARSED_BYTES;
  for (const { id, body } of chunks.filter((chunk) => ids.test(chunk.id))) {
    bodies.push({ id, body: await readBytes(body, 0, room) });
    room = Math.max(0, room - body.size);
  }
  return bodies;
}
