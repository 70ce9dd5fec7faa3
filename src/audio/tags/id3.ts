// Reads ID3 tags: versions 2.2 to 2.4, and the 128 bytes of version 1.
import { codeAt, textOf } from '../bytes';
import { MOST_CHUNKS } from '../limits';
import { FRONT_COVER_TYPE, pictureOf } from './pictures';
import { collectTags, FRONT_COVER, NO_TAGS, OTHER_PICTURE } from './tags';
import type { FoundTags, TagEntry } from './tags';

export const ID3V1_SIZE = 128;
const HEADER_SIZE = 10;
const TAG_FLAGS = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 };
/** By version. An opaque frame is compressed or encrypted. */
const FRAME_FLAGS: Readonly<Record<number, Record<string, number>>> = {
  2: { opaque: 0, grouped: 0, unsynchronised: 0, sized: 0 },
  3: { opaque: 0xc0, grouped: 0x20, unsynchronised: 0, sized: 0 },
  4: { opaque: 0x0c, grouped: 0x40, unsynchronised: 2, sized: 1 },
};
const UTF16 = { withMark: 1, bigEndian: 2 };

function numberOf(bytes: Uint8Array, base: 128 | 256): number {
  return bytes.reduce((sum, byte) => sum * base + (byte % base), 0);
}

/** The size of an ID3v2 tag at the start of `bytes`, or zero. */
export function id3Size(bytes: Uint8Array): number {
  if (codeAt(bytes, 0, 3) !== 'ID3' || bytes.length < HEADER_SIZE) return 0;
  return numberOf(bytes.subarray(6, 10), 128) + HEADER_SIZE * (bytes[5] & TAG_FLAGS.footer ? 2 : 1);
}

/** Takes out the zeros that keep a tag from looking like MPEG frames. */
function resynchronised(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, at) => byte !== 0 || bytes[at - 1] !== 0xff);
}

/** The text up to its end mark, and what follows that. */
function takeText(bytes: Uint8Array, encoding: number): [string, Uint8Array] {
  const unit = encoding === UTF16.withMark || encoding === UTF16.bigEndian ? 2 : 1;
  let end = 0;
  while (end < bytes.length && (bytes[end] || bytes[end + unit - 1])) end += unit;
  const order = encoding === UTF16.bigEndian || bytes[0] === 0xfe ? 'be' : 'le';
  const coded = bytes.subarray(0, end);
  const text = unit === 1 ? textOf(coded) : new TextDecoder(`utf-16${order}`).decode(coded);
  return [text, bytes.subarray(end + unit)];
}

function textsOf(bytes: Uint8Array, encoding: number): string[] {
  const texts = [];
  for (let text; bytes.length > 0 && texts.length < 64; texts.push(text))
    [text, bytes] = takeText(bytes, encoding);
  return texts;
}

function entriesOfFrame(id: string, frame: Uint8Array): TagEntry[] {
  const [encoding, body] = [frame[0], frame.subarray(1)];
  if (id === 'APIC' || id === 'PIC') {
    const typed = id === 'PIC' ? body.subarray(3) : takeText(body, 0)[1];
    const picture = pictureOf(takeText(typed.subarray(1), encoding)[1]);
    return [[typed[0] === FRONT_COVER_TYPE ? FRONT_COVER : OTHER_PICTURE, picture]];
  }
  if (/^(COMM?|TXXX?)$/.test(id)) {
    // Programs keep data of their own in comments that have a description. A language comes first.
    const [description, text = ''] = textsOf(body.subarray(id[0] === 'C' ? 3 : 0), encoding);
    return [[description || id, text]];
  }
  if (id === 'CHAP' || id === 'CTOC') return [['chapters']];
  return id[0] === 'T' ? textsOf(body, encoding).map((text) => [id, text]) : [[id]];
}

/** Before version 2.4, the year has a frame of its own, and the day and month another. */
function withWholeDate(entries: readonly TagEntry[]): readonly TagEntry[] {
  const day = entries.find(([id, text]) => id === 'TDAT' && /^\d{4}$/.test(String(text)));
  const year = entries.find(([id]) => id === 'TYER');
  if (!day || !year) return entries;
  const date = `${year[1]}${String(day[1]).replace(/(..)(..)/, '-$2-$1')}`;
  return [...entries.filter((entry) => entry !== day && entry !== year), ['TDRC', date]];
}

/** Reads as far as the tag makes sense. A broken tag never keeps a file from opening. */
export function parseId3(tag: Uint8Array): FoundTags {
  const [version, tagFlags] = [tag[3], tag[5]];
  const known = FRAME_FLAGS[version];
  if (!id3Size(tag) || !known) return NO_TAGS;
  const whole = tag.subarray(HEADER_SIZE, id3Size(tag));
  const body = version < 4 && tagFlags & TAG_FLAGS.unsynchronised ? resynchronised(whole) : whole;
  const [idSize, headerSize] = version === 2 ? [3, 6] : [4, 10];
  const base = version === 4 ? 128 : 256;
  const extendedSize = numberOf(body.subarray(0, 4), base) + (version === 3 ? 4 : 0);
  const entries: TagEntry[] = [];
  for (let at = tagFlags & TAG_FLAGS.extended ? extendedSize : 0; entries.length < MOST_CHUNKS;) {
    const id = codeAt(body, at, idSize);
    const size = numberOf(body.subarray(at + idSize, at + 2 * idSize), base);
    const flags = body[at + headerSize - 1];
    at += headerSize + size;
    if (!/^[A-Z0-9]{3,4}$/.test(id) || at > body.length) break;
    const start = at - size + (flags & known.grouped ? 1 : 0) + (flags & known.sized ? 4 : 0);
    const frame = body.subarray(start, at);
    if (flags & known.opaque) entries.push([id]);
    else
      entries.push(
        ...entriesOfFrame(id, flags & known.unsynchronised ? resynchronised(frame) : frame),
      );
  }
  return collectTags(withWholeDate(entries));
}

/** `tail` is the end of a file. */
export function parseId3v1(tail: Uint8Array): FoundTags {
  if (tail.length !== ID3V1_SIZE || codeAt(tail, 0, 3) !== 'TAG') return NO_TAGS;
  const text = (at: number, size: number): string => textOf(tail.subarray(at, at + size)).trim();
  return collectTags([
    ['TITLE', text(3, 30)],
    ['ARTIST', text(33, 30)],
    ['ALBUM', text(63, 30)],
    ['DATE', text(93, 4)],
    ['COMMENT', text(97, 30)],
    ['TRACKNUMBER', tail[125] === 0 && tail[126] > 0 ? String(tail[126]) : ''],
  ]);
}
