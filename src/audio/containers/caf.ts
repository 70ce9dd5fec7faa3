// Apple's Core Audio Format.
import type { AudioFile, Marker } from '../audio-file';
import { codeAt, textOf, viewOf, type Bytes } from '../bytes';
import { appleImaCodec } from '../codecs/adpcm';
import { alacCodec } from '../codecs/alac';
import type { Codec } from '../codecs/codec';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { checkShape, CUT_SHORT, damaged, unreadable } from '../limits';
import { pcmFile, type Description } from '../pcm/file';
import { floatFormat, integerFormat, type SampleFormat } from '../pcm/formats';
import { collectTags, type FoundTags } from '../tags/tags';
import { equalSizes, packetsOf } from './byte-window';
import { bodyOf, isWhole, readChunks, type ChunkSyntax } from './chunks';
import { aacConfigIn, alacConfigIn, layoutOfChannelChunk } from './core-audio';

const SYNTAX: ChunkSyntax = {
  headerSize: 12,
  padded: false,
  sizeOf: (_id, header, rest) =>
    header.getBigInt64(4) < 0 ? rest.size : Number(header.getBigInt64(4)),
};
const FLAGS = { float: 1, littleEndian: 2 };
const PACKET_TABLE_START = 24;
const MARKER_SIZE = 28;

function markersOf(marks: Uint8Array = new Uint8Array(), strings?: Uint8Array): Marker[] {
  const labels = new Map<number, string>();
  if (strings) {
    const view = viewOf(strings);
    const textStart = 4 + 12 * view.getUint32(0);
    for (let at = 4; at < textStart; at += 12) {
      const start = textStart + Number(view.getBigUint64(at + 4));
      labels.set(view.getUint32(at), textOf(strings.subarray(start, start + 1024)));
    }
  }
  const markers: Marker[] = [];
  const view = viewOf(marks);
  for (let at = 8; at + MARKER_SIZE <= marks.length; at += MARKER_SIZE) {
    const sample = Math.round(view.getFloat64(at + 4));
    if (sample >= 0) markers.push({ sample, label: labels.get(view.getUint32(at + 12)) ?? '' });
  }
  return markers;
}

/** After a count come names and values in turn, each ended by a zero. */
function tagsOf(info: Uint8Array = new Uint8Array()): FoundTags {
  const texts = new TextDecoder().decode(info.subarray(4));
  return collectTags(
    [...texts.matchAll(/([^\0]*)\0([^\0]*)\0/gy)].map(([, name, text]) => [name, text]),
  );
}

/** Each size is in groups of seven bits, of which all but the last have the top bit set. */
function* packetSizes(table: Uint8Array): Generator<number> {
  let size = 0;
  for (const byte of table.subarray(PACKET_TABLE_START)) {
    size = size * 128 + (byte & 127);
    if (byte & 128) continue;
    yield size;
    size = 0;
  }
}

function pcmFormatOf(type: string, flags: number, slotBits: number): SampleFormat | undefined {
  if (type === 'alaw' || type === 'ulaw') return type;
  if (type !== 'lpcm') return undefined;
  const format = flags & FLAGS.float ? floatFormat(slotBits) : integerFormat(slotBits);
  if (!format || slotBits % 8 !== 0) throw unreadable(`${slotBits}-bit CAF`);
  return format;
}

async function codecOf(type: string, cookie: Uint8Array, description: Description): Promise<Codec> {
  if (type === 'ima4') return appleImaCodec(description);
  if (type === 'alac')
    return alacCodec(alacConfigIn(cookie), description.layout?.ambisonic !== undefined);
  if (/^aac[ hp]$/.test(type)) return (await import('../codecs/aac')).aacCodec(aacConfigIn(cookie));
  throw unreadable(`CAF compressed as "${type}"`);
}

export async function openCaf(bytes: Bytes, { job, spool }: Decoding): Promise<AudioFile> {
  const chunks = await readChunks(bytes, 8, SYNTAX);
  const header = await bodyOf(chunks, 'desc');
  if (!header || header.length < 32) throw damaged('it has no format chunk');
  const view = viewOf(header);
  const [sampleRate, type] = [Math.round(view.getFloat64(0)), codeAt(header, 8)];
  const [flags, packetSize, channelCount] = [12, 16, 24].map((at) => view.getUint32(at));
  checkShape({ sampleRate, channelCount, frameCount: 0 });
  const data = chunks.find(({ id }) => id === 'data');
  if (!data) throw damaged('it ends before its samples begin');
  // An edit count comes before the samples.
  const samples = data.body.slice(4);
  const description = {
    container: 'CAF',
    sampleRate,
    channelCount,
    layout: layoutOfChannelChunk(await bodyOf(chunks, 'chan')),
    markers: markersOf(await bodyOf(chunks, 'mark'), await bodyOf(chunks, 'strg')),
    ...tagsOf(await bodyOf(chunks, 'info')),
  };

  const format = pcmFormatOf(type, flags, (8 * packetSize) / channelCount);
  const bigEndian = !(flags & FLAGS.littleEndian);
  if (format) return pcmFile(description, { bytes: samples, format, bigEndian }, data.size - 4);

  const codec = await codecOf(
    type,
    (await bodyOf(chunks, 'kuki')) ?? new Uint8Array(),
    description,
  );
  const table = await bodyOf(chunks, 'pakt');
  // ALAC's packets never have one size. To believe that they do would cut the sound into broken packets.
  const isEven = packetSize > 0 && (type === 'ima4' || (type !== 'alac' && !table));
  const sizes = isEven ? equalSizes(samples.size, packetSize) : table && packetSizes(table);
  if (!sizes) throw damaged('it has no table of packets');
  const timing = table && {
    duration: Number(viewOf(table).getBigUint64(8)) / sampleRate || undefined,
    delay: viewOf(table).getUint32(16) / sampleRate,
  };
  const runs = codec.decode(packetsOf(samples, sizes, job), job);
  const warnings = chunks.every(isWhole) ? [] : [CUT_SHORT];
  return spooledFile({ ...description, ...timing, codec, runs, warnings }, spool);
}
