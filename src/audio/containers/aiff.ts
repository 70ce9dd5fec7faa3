import type { AudioFile, Marker } from '../audio-file';
import { codeAt, readBytes, textOf, viewOf, type Bytes } from '../bytes';
import { appleImaCodec, IMA4_PACKET } from '../codecs/adpcm';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { checkShape, CUT_SHORT, damaged, unreadable } from '../limits';
import { pcmFile } from '../pcm/file';
import { integerFormat, sizeOf, type SampleFormat } from '../pcm/formats';
import { equalSizes, packetsOf } from './byte-window';
import { bodyOf, readChunks, type ChunkSyntax } from './chunks';
import { layoutOfChannelChunk } from './core-audio';

const SYNTAX: ChunkSyntax = {
  headerSize: 8,
  padded: true,
  // A writer that streams leaves the size of the samples at zero.
  sizeOf: (id, header, rest) => header.getUint32(4) || (id === 'SSND' ? rest.size : 0),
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

export async function openAiff(bytes: Bytes, { job, spool }: Decoding): Promise<AudioFile> {
  const container = codeAt(await readBytes(bytes, 8, 4), 0);
  const chunks = await readChunks(bytes, 12, SYNTAX);
  const common = await bodyOf(chunks, 'COMM');
  if (!common || common.length < 18) throw damaged('it has no format chunk');
  const view = viewOf(common);
  const [channelCount, count, bits] = [view.getUint16(0), view.getUint32(2), view.getUint16(6)];
  const shape = { channelCount, sampleRate: Math.round(extendedAt(view, 8)) };
  checkShape({ ...shape, frameCount: 0 });

  const sound = chunks.find(({ id }) => id === 'SSND')?.body ?? bytes.slice(0, 0);
  if (sound.size < 8 && count > 0) throw damaged('it ends before its samples begin');
  const samples = sound.slice(
    sound.size < 8 ? 8 : 8 + viewOf(await readBytes(sound, 0, 4)).getUint32(0),
  );
  const description = {
    container,
    layout: layoutOfChannelChunk(await bodyOf(chunks, 'CHAN')),
    markers: markersOf(await bodyOf(chunks, 'MARK')),
  };

  const type = container === 'AIFC' ? codeAt(common, 18) : 'NONE';
  if (type === 'ima4') {
    const codec = appleImaCodec(shape);
    const packets = packetsOf(
      samples,
      equalSizes(samples.size, IMA4_PACKET.size * channelCount),
      job,
    );
    const warnings = samples.size < count * IMA4_PACKET.size * channelCount ? [CUT_SHORT] : [];
    return spooledFile({ ...description, codec, blocks: codec.decode(packets), warnings }, spool);
  }
  const known = TYPES.get(type.toLowerCase());
  if (!known) throw unreadable(`AIFC compressed as "${type}"`);
  const format = known.format ?? integerFormat(bits);
  if (!format) throw unreadable(`${bits}-bit AIFF`);
  const size = count * channelCount * sizeOf(format) || samples.size;
  return pcmFile(
    { ...description, ...shape },
    { bytes: samples.slice(0, size), format, bigEndian: !known.little },
    size,
  );
}
