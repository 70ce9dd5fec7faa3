// Finds where the samples of a WAV or AIFF file end, when its header does not know. A recorder that
// loses power leaves the size that it last saved, and one that streams leaves none.
import { BurinError } from '../../core/errors';
import type { AudioFile } from '../audio-file';
import { codeAt, readBytes, viewOf, type Bytes } from '../bytes';
import { ID3V1_SIZE, id3Size } from '../tags/id3';
import { isWhole, MOST_PARSED_BYTES, readChunks, type Chunk, type ChunkSyntax } from './chunks';

export interface Form {
  /** Where the first chunk starts. */
  readonly start: number;
  readonly syntax: ChunkSyntax;
  readonly soundId: string;
  readonly little: boolean;
}

export interface Chunking {
  readonly chunks: readonly Chunk[];
  readonly warnings: readonly string[];
  /** Whether more sound was found than the header counts. */
  readonly wasStale?: boolean;
}

/** What writers put after the samples. */
const TRAILING_IDS =
  /LIST|id3 |ID3 |cue |bext|iXML|axml|smpl|inst|cart|_PMX|JUNK|MARK|NAME|AUTH|ANNO|COMT/g;
/** Fewer stray bytes than this at a file's end are a tag or padding. */
const STRAY_BYTES = 4096;
/** A file is filled up with zeros to a disk's block at most. */
const LARGEST_FILL = 1 << 17;
/** Real files have a handful, and each costs a walk along the chunks. */
const MOST_CANDIDATES = 256;

/** How many bytes at the end of `bytes` are chunks or tags, and not sound. */
async function trailerSize(bytes: Bytes, little: boolean): Promise<number> {
  const tail = await readBytes(bytes, Math.max(0, bytes.size - MOST_PARSED_BYTES));
  const text = new TextDecoder('latin1').decode(tail);
  const hasId3v1 = tail.length >= ID3V1_SIZE && text.startsWith('TAG', tail.length - ID3V1_SIZE);
  const end = tail.length - (hasId3v1 ? ID3V1_SIZE : 0);
  const leadsToEnd = (at: number): boolean => {
    while (at + 8 <= end && /^[ -~]{4}/.test(codeAt(tail, at))) {
      at += 8 + viewOf(tail).getUint32(at + 4, little);
      if (tail[at] === 0) at++;
    }
    return at === end || at === tail.length || at + id3Size(tail.subarray(at)) === end;
  };
  const candidates = text.matchAll(new RegExp(`${TRAILING_IDS.source}|ID3[\\x02-\\x04]`, 'g'));
  let count = 0;
  for (const { index } of candidates) {
    if (leadsToEnd(index)) return tail.length - index;
    if (++count === MOST_CANDIDATES) break;
  }
  return tail.length - end;
}

/** Whether what follows the stated end of the sound is more of it. */
async function isMoreSound(rest: Bytes, next?: Chunk): Promise<boolean> {
  if (rest.size < STRAY_BYTES || (next && isWhole(next))) return false;
  const head = await readBytes(rest, 0, LARGEST_FILL + 1);
  const isTag = new RegExp(`^\\0?(${TRAILING_IDS.source}|ID3|APETAG)`).test(codeAt(head, 0, 8));
  return !isTag && (head.length > LARGEST_FILL || head.some((byte) => byte !== 0));
}

async function strayBytesWarning(bytes: Bytes, chunks: readonly Chunk[]): Promise<string[]> {
  const last = chunks.findLast(isWhole);
  const stray = bytes.slice(last ? last.start + last.size : bytes.size);
  if (stray.size < STRAY_BYTES || codeAt(await readBytes(stray, 0, 4), 0).includes('ID3'))
    return [];
  return [`The last ${stray.size} bytes lie outside what the header describes, and were not read.`];
}

/** Reads the file by its true chunks, and also by the stated ones if those differ. */
export async function openChunked(
  bytes: Bytes,
  { start, syntax, soundId, little }: Form,
  read: (chunking: Chunking) => Promise<AudioFile>,
): Promise<AudioFile> {
  const chunks = await readChunks(bytes, start, syntax);
  const index = chunks.findIndex(({ id }) => id === soundId);
  const sound = chunks[index];
  if (!sound || !isWhole(sound)) return read({ chunks, warnings: [] });
  const wasStale = await isMoreSound(bytes.slice(sound.start + sound.size), chunks[index + 1]);
  const rest = bytes.slice(sound.start);
  const isInDoubt = wasStale || sound.isOpenEnded;
  const size = isInDoubt ? rest.size - (await trailerSize(rest, little)) : sound.size;
  if (wasStale ? size <= sound.size : size === sound.size)
    return read({ chunks, warnings: await strayBytesWarning(bytes, chunks) });

  const file = await read({
    chunks: [
      ...chunks.slice(0, index),
      { ...sound, size, body: rest.slice(0, size) },
      ...(await readChunks(bytes, sound.start + size, syntax)).filter(isWhole),
    ],
    warnings: [],
    wasStale,
  });
  const earlierReading = await read({ chunks, warnings: [] }).catch((error: unknown) => {
    if (!(error instanceof BurinError)) throw error;
    return undefined;
  });
  const note = `The header counts only ${earlierReading?.frameCount ?? 0} samples, as after a recorder has lost power. All ${file.frameCount} were read: listen to the end.`;
  return { ...file, warnings: wasStale ? [note, ...file.warnings] : file.warnings, earlierReading };
}
