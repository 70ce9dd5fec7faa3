// Writes ID3v2.3, which Windows and car stereos read where they do not read 2.4.
import { bigEndian, bytesOfCode, joined, readBytes, type ByteArray } from '../bytes';
import { FRONT_COVER_TYPE } from './pictures';
import { entriesOf, type Tags } from './tags';

const ENCODINGS = { latin1: 0, utf16: 1 };

function frameOf(id: string, ...parts: Uint8Array[]): ByteArray {
  const body = joined(parts);
  return joined([bytesOfCode(id), bigEndian(body.length, 4), new Uint8Array(2), body]);
}

function utf16(text: string): Uint8Array {
  const units = Uint16Array.from(`\ufeff${text}`.split(''), (unit) => unit.charCodeAt(0));
  return new Uint8Array(units.buffer);
}

function textFrames([id, text]: [string, string]): ByteArray[] {
  if (id === 'TDRC') {
    const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? [];
    if (year) return [...textFrames(['TYER', year]), ...textFrames(['TDAT', day + month])];
    // Any other form of date needs the frame of 2.4, which taggers read in 2.3 as well.
    if (/^\d{4}$/.test(text)) id = 'TYER';
  }
  const isPlain = /^[\n -~]*$/.test(text);
  const coded = isPlain ? bytesOfCode : utf16;
  const lead = id === 'COMM' ? [bytesOfCode('eng'), coded('\0')] : [];
  const encoding = Uint8Array.of(isPlain ? ENCODINGS.latin1 : ENCODINGS.utf16);
  return [frameOf(id, encoding, ...lead, coded(text))];
}

/** Empty if there are no tags. */
export async function id3Tag(tags: Tags): Promise<ByteArray> {
  const frames = entriesOf(tags, 'id3').flatMap(textFrames);
  if (tags.cover) {
    const lead = bytesOfCode(`\0${tags.cover.type}\0${String.fromCharCode(FRONT_COVER_TYPE)}\0`);
    frames.push(frameOf('APIC', lead, await readBytes(tags.cover)));
  }
  const body = joined(frames);
  const size = Uint8Array.from([21, 14, 7, 0], (shift) => (body.length >> shift) & 127);
  return frames.length > 0 ? joined([bytesOfCode('ID3\x03\0\0'), size, body]) : body;
}
