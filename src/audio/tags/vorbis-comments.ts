// The tags of FLAC, Vorbis and Opus: a list of `NAME=value`. Pictures are in FLAC's form.
import { bigEndian, bytesOfBase64, bytesOfCode, bytesOfText, codeAt, joined } from '../bytes';
import { littleEndian, piecesOf, readBytes, textOf, viewOf, type ByteArray } from '../bytes';
import { MOST_CHUNKS } from '../limits';
import { FRONT_COVER_TYPE, pictureOf } from './pictures';
import { entriesOf, FRONT_COVER, OTHER_PICTURE, type TagEntry, type Tags } from './tags';

const PICTURE_TAG = 'METADATA_BLOCK_PICTURE';
/** A multiple of three, so that the base64 of one piece can follow that of another. */
const BASE64_PIECE = 3 << 12;

/** `block` holds a kind, a media type, a description, four numbers, and the picture. */
export function pictureEntry(block: Uint8Array): TagEntry {
  const numberAt = (at: number): number =>
    at + 4 <= block.length ? viewOf(block).getUint32(at) : 0;
  const description = 8 + numberAt(4);
  const picture = pictureOf(block.subarray(description + 4 + numberAt(description) + 20));
  return [numberAt(0) === FRONT_COVER_TYPE ? FRONT_COVER : OTHER_PICTURE, picture];
}

function entryOf(comment: string): TagEntry {
  const [name] = comment.split('=', 1);
  const value = comment.slice(name.length + 1);
  if (name.toUpperCase() !== PICTURE_TAG) return [name, value];
  try {
    return pictureEntry(bytesOfBase64(value));
  } catch {
    return [OTHER_PICTURE];
  }
}

export function parseComments(body: Uint8Array): TagEntry[] {
  const view = viewOf(body);
  const entries: TagEntry[] = [];
  // The vendor's name and the count of comments come first.
  let at = body.length < 4 ? Infinity : 8 + view.getUint32(0, true);
  const count = at <= body.length ? Math.min(MOST_CHUNKS, view.getUint32(at - 4, true)) : 0;
  while (at + 4 <= body.length && entries.length < count) {
    const end = at + 4 + view.getUint32(at, true);
    entries.push(entryOf(textOf(body.subarray(at + 4, end))));
    at = end;
  }
  return entries;
}

/** Its size in pixels is left as unknown, which the format allows. */
export async function pictureBlock(cover: Blob): Promise<ByteArray> {
  const lead = [bigEndian(FRONT_COVER_TYPE, 4), bigEndian(cover.type.length, 4)];
  const rest = [new Uint8Array(20), bigEndian(cover.size, 4), await readBytes(cover)];
  return joined([...lead, bytesOfCode(cover.type), ...rest]);
}

export function commentsBody(entries: readonly TagEntry[]): ByteArray {
  const sized = (text: string): ByteArray => {
    const bytes = bytesOfText(text);
    return joined([littleEndian(bytes.length, 4), bytes]);
  };
  const comments = entries.map(([name, value]) => sized(`${name}=${value}`));
  return joined([sized('Burin'), littleEndian(entries.length, 4), ...comments]);
}

/** In Ogg, the cover is one of the comments. */
export async function oggComments(tags: Tags): Promise<ByteArray> {
  const entries = entriesOf(tags, 'vorbis');
  if (!tags.cover) return commentsBody(entries);
  let base64 = '';
  for await (const piece of piecesOf(new Blob([await pictureBlock(tags.cover)]), BASE64_PIECE))
    base64 += btoa(codeAt(piece, 0, piece.length));
  return commentsBody([...entries, [PICTURE_TAG, base64]]);
}
