// The `moov` box of an M4A file (ISO/IEC 14496-12 and 14). Its clock ticks once a sample, so the
// edit list that drops the encoder's delay and padding is exact. iTunes reads the same from a tag.
import { bigEndian, bytesOfCode, bytesOfText, joined, readBytes, viewOf } from '../bytes';
import type { ByteArray } from '../bytes';
import { AAC_RATES, PACKET_LENGTH } from '../codecs/aac-constants';
import type { Output } from '../output';
import { isUsualPicture } from '../tags/pictures';
import { entriesOf, numberAndTotal } from '../tags/tags';

/** About a second and a half. */
const PACKETS_A_CHUNK = 64;
/** 1 in fixed point of 16.16, 8.8 at the top of a word, and 2.30 bits. */
const [ONE, FULL_VOLUME, CORNER] = [0x10000, 0x1000000, 0x40000000];
const UNIT_MATRIX = [ONE, 0, 0, 0, ONE, 0, 0, 0, CORNER];
const UNDETERMINED_LANGUAGE = 0x55c40000;
const DATA_TYPES = { binary: 0, text: 1, jpeg: 13, png: 14 };

interface Packets {
  readonly sizes: readonly number[];
  /** Where in the file the first lies. */
  readonly start: number;
}

export function box(type: string, ...parts: Uint8Array[]): ByteArray {
  const body = joined(parts);
  return joined([bigEndian(8 + body.length, 4), bytesOfCode(type), body]);
}

/** Big-endian, 32 bits each. In most boxes the first holds the version and the flags. */
function words(values: readonly number[]): ByteArray {
  const view = viewOf(new Uint8Array(4 * values.length));
  values.forEach((value, index) => view.setUint32(4 * index, value));
  return new Uint8Array(view.buffer as ArrayBuffer);
}

function handler(type: string): ByteArray {
  return box('hdlr', words([0, 0]), bytesOfCode(type), new Uint8Array(17 - type.length));
}

function sampleEntry({ channelCount, sampleRate, bitrate }: Output): ByteArray {
  const descriptor = (tag: number, ...parts: Uint8Array[]): ByteArray =>
    joined([Uint8Array.of(tag, joined(parts).length), ...parts]);
  const lowComplexity = (2 << 11) | (AAC_RATES.indexOf(sampleRate) << 7) | (channelCount << 3);
  const decoder = descriptor(
    4,
    // MPEG-4 audio, a sound stream, and the size of the largest packet.
    Uint8Array.of(0x40, 0x15, 0, 6, 0),
    words([1000 * bitrate, 1000 * bitrate]),
    descriptor(5, bigEndian(lowComplexity, 2)),
  );
  const stream = descriptor(3, new Uint8Array(3), decoder, descriptor(6, Uint8Array.of(2)));
  const fields = words([0, 1, 0, 0, (channelCount << 16) | 16, 0, sampleRate * ONE]);
  return box('mp4a', fields, box('esds', words([0]), stream));
}

function sampleTable(output: Output, { sizes, start }: Packets): ByteArray {
  const offsets: number[] = [];
  sizes.forEach((size, index) => {
    if (index % PACKETS_A_CHUNK === 0) offsets.push(start);
    start += size;
  });
  const inLastChunk = sizes.length - (offsets.length - 1) * PACKETS_A_CHUNK;
  const runs = [
    ...(offsets.length > 1 ? [1, PACKETS_A_CHUNK, 1] : []),
    offsets.length,
    inLastChunk,
    1,
  ];
  // The last packet lasts only as long as the sound in it.
  const lastLength = output.frameCount - (sizes.length - 2) * PACKET_LENGTH;
  return box(
    'stbl',
    box('stsd', words([0, 1]), sampleEntry(output)),
    box('stts', words([0, 2, sizes.length - 1, PACKET_LENGTH, 1, lastLength])),
    box('stsc', words([0, runs.length / 3, ...runs])),
    box('stsz', words([0, 0, sizes.length]), words(sizes)),
    box('stco', words([0, offsets.length]), words(offsets)),
    // Each packet needs the one before it.
    box('sgpd', words([1 << 24]), bytesOfCode('roll'), words([2, 1]), Uint8Array.of(0xff, 0xff)),
    box('sbgp', words([0]), bytesOfCode('roll'), words([1, sizes.length, 1])),
  );
}

export function movieBox(output: Output, packets: Packets, tags: ByteArray): ByteArray {
  const { sampleRate, frameCount } = output;
  const media = box(
    'mdia',
    box('mdhd', words([0, 0, 0, sampleRate, PACKET_LENGTH + frameCount, UNDETERMINED_LANGUAGE])),
    handler('soun'),
    box(
      'minf',
      box('smhd', words([0, 0])),
      box('dinf', box('dref', words([0, 1]), box('url ', words([1])))),
      sampleTable(output, packets),
    ),
  );
  const track = box(
    'trak',
    box('tkhd', words([3, 0, 0, 1, 0, frameCount, 0, 0, 0, FULL_VOLUME, ...UNIT_MATRIX, 0, 0])),
    box('edts', box('elst', words([0, 1, frameCount, PACKET_LENGTH, ONE]))),
    media,
  );
  const header = words([0, 0, 0, sampleRate, frameCount, ONE, FULL_VOLUME, 0, 0, ...UNIT_MATRIX]);
  return box('moov', box('mvhd', header, new Uint8Array(24), words([2])), track, tags);
}

function dataBox(type: number, ...parts: Uint8Array[]): ByteArray {
  return box('data', words([type, 0]), ...parts);
}

function gaplessTag(frameCount: number, packetCount: number): ByteArray {
  const hex = (value: number, digits = 8): string =>
    value.toString(16).toUpperCase().padStart(digits, '0');
  const padding = (packetCount - 1) * PACKET_LENGTH - frameCount;
  const fields = [
    hex(0),
    hex(PACKET_LENGTH),
    hex(padding),
    hex(frameCount, 16),
    ...Array(8).fill(hex(0)),
  ];
  return box(
    '----',
    box('mean', words([0]), bytesOfCode('com.apple.iTunes')),
    box('name', words([0]), bytesOfCode('iTunSMPB')),
    dataBox(DATA_TYPES.text, bytesOfCode(` ${fields.join(' ')}`)),
  );
}

export async function tagsBox(
  { tags, frameCount }: Output,
  packetCount: number,
): Promise<ByteArray> {
  const items = entriesOf(tags, 'mp4').flatMap(([name, text]) => {
    if (name !== 'trkn' && name !== 'disk')
      return box(name, dataBox(DATA_TYPES.text, bytesOfText(text)));
    const [number, total] = numberAndTotal(text) ?? [];
    return total === undefined
      ? []
      : box(name, dataBox(DATA_TYPES.binary, words([number ?? 0, total << 16])));
  });
  if (tags.cover && isUsualPicture(tags.cover)) {
    const type = tags.cover.type === 'image/png' ? DATA_TYPES.png : DATA_TYPES.jpeg;
    items.push(box('covr', dataBox(type, await readBytes(tags.cover))));
  }
  const list = box('ilst', ...items, gaplessTag(frameCount, packetCount));
  return box('udta', box('meta', words([0]), handler('mdirappl'), list));
}
