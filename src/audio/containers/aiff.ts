import type { AudioFile, Marker } from '../audio-file';
import { codeAt, readBytes, textOf, viewOf, type Bytes } from '../bytes';
import { appleImaCodec, IMA4_PACKET } from '../codecs/adpcm';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { checkShape, CUT_SHORT, damaged, unreadable } from '../limits';
import { pcmFile } from '../pcm/file';
import { integerFormat, sizeOf, type SampleFormat } from '../pcm/formats';
import { parseId3 } from '../tags/id3';
import { collectTags, mergedTags, type FoundTags } from '../tags/tags';
import { equalSizes, packetsOf } from './byte-window';
import { bodiesOf, bodyOf, type Chunk, type ChunkSyntax } from './chunks';
import { layoutOfChannelChunk } from './core-audio';
import { openChunked, type Chunking } from './sound-chunk';

const SYNTAX: ChunkSyntax = {
  headerSize: 8,
  padded: true,
  // A writer that streams leaves the size of the samples at zero.
  sizeOf: (id, header) => header.getUint32(4) || (id === 'SSND' ? Infinity : 0),
};

/** AIFC's compression types, in lower case. Those without a format take it from the bit depth. */
const TYPES = new Map<string, { format?: SampleFormat; little?: boolean }>([
  ['none', {}],
  ['twos', {}],
  ['sowt', { little: true }],
  ['raw ', { format: 'u8' }],
  ['in24', { format: 's24' }],
  ['in32', { format: 's32' }],
  ['42ni', { format: 's24', little: true }],
  ['23ni', { format: 's32', little: true }],
  ['fl32', { format: 'f32' }],
  ['fl64', { format: 'f64' }],
  ['alaw', { format: 'alaw' }],
  ['ulaw', { format: 'ulaw' }],
]);

/** An 80-bit float, in which a sign bit makes the result too large to pass. */
function extendedAt(view: DataView, at: number): number {
  return Number(view.getBigUint64(at + 2)) * 2 ** (view.getUint16(at) - 16383 - 63);
}

function markersOf(body: Uint8Array = new Uint8Array()): Marker[] {
  const markers: Marker[] = [];
  for (let at = 2; at + 7 <= body.length; at += 7 + (body[at + 6] | 1)) {
    const label = textOf(body.subarray(at + 7, at + 7 + body[at + 6]));
    markers.push({ sample: viewOf(body).getUint32(at + 2), label });
  }
  return markers;
}

async function tagsOf(chunks: readonly Chunk[]): Promise<FoundTags> {
  const texts = await bodiesOf(chunks, /NAME|AUTH|ANNO|\(c\) /);
  const unread = chunks.filter(({ id }) => /COMT|INST|APPL|MIDI|AESD/.test(id));
  return mergedTags(
    collectTags(texts.map(({ id, body }) => [id, textOf(body)])),
    ...(await bodiesOf(chunks, /id3 /i)).map(({ body }) => parseId3(body)),
    { tags: {}, otherTags: unread.map(({ id }) => id) },
  );
}

async function readAiff(
  container: string,
  { chunks, warnings: notes, wasStale }: Chunking,
  { job, spool }: Decoding,
): Promise<AudioFile> {
  const common = await bodyOf(chunks, 'COMM');
  if (!common || common.length < 18) throw damaged('it has no format chunk');
  const view = viewOf(common);
  const [channelCount, count, bits] = [view.getUint16(0), view.getUint32(2), view.getUint16(6)];
  const shape = { channelCount, sampleRate: Math.round(extendedAt(view, 8)) };
  checkShape({ ...shape, frameCount: 0 });

  const sound = chunks.find(({ id }) => id === 'SSND')?.body ?? new Blob();
  if (sound.size < 8 && count > 0) throw damaged('it ends before its samples begin');
  const samples = sound.slice(
    sound.size < 8 ? 8 : 8 + viewOf(await readBytes(sound, 0, 4)).getUint32(0),
  );
  const description = {
    container,
    layout: layoutOfChannelChunk(await bodyOf(chunks, 'CHAN')),
    markers: markersOf(await bodyOf(chunks, 'MARK')),
    warnings: notes,
    ...(await tagsOf(chunks)),
  };

  const type = container === 'AIFC' ? codeAt(common, 18) : 'NONE';
  if (type === 'ima4') {
    const codec = appleImaCodec(shape);
    const packets = packetsOf(
      samples,
      equalSizes(samples.size, IMA4_PACKET.size * channelCount),
      job,
    );
    const warnings = samples.size < count * IMA4_PACKET.size * channelCount ? [CUT_SHORT] : notes;
    return spooledFile(
      { ...description, codec, runs: codec.decode(packets, job), warnings },
      spool,
    );
  }
  const known = TYPES.get(type.toLowerCase());
  if (!known) throw unreadable(`AIFC compressed as "${type}"`);
  const format = known.format ?? integerFormat(bits);
  if (!format) throw unreadable(`${bits}-bit AIFF`);
  // Where the size of the sound was stale, so is its count.
  const size = (wasStale ? 0 : count) * channelCount * sizeOf(format) || samples.size;
  return pcmFile(
    { ...description, ...shape },
    { bytes: samples.slice(0, size), format, bigEndian: !known.little },
    size,
  );
}

export async function openAiff(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  const container = codeAt(await readBytes(bytes, 8, 4), 0);
  const form = { start: 12, syntax: SYNTAX, soundId: 'SSND', little: false };
  return openChunked(bytes, form, (chunking) => readAiff(container, chunking, decoding));
}
