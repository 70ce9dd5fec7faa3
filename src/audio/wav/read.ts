import type { AudioFile, KeptChunk, KeptMetadata } from '../audio-file';
import { codeAt, readBytes, viewOf, type Bytes } from '../bytes';
import { microsoftAdpcmCodec, wavImaCodec } from '../codecs/adpcm';
import type { Codec } from '../codecs/codec';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { equalSizes, packetsOf } from '../containers/byte-window';
import {
  bodyOf,
  isChunkId,
  isWhole,
  readChunks,
  type Chunk,
  type ChunkSyntax,
} from '../containers/chunks';
import { openMpegFrames } from '../containers/mpeg-frames';
import { openChunked, type Chunking } from '../containers/sound-chunk';
import { checkShape, CUT_SHORT, damaged, unreadable } from '../limits';
import { pcmFile } from '../pcm/file';
import { parseFormat, sampleFormatOf, TAGS, type WavFormat } from './format-chunk';
import { readMarkers } from './markers';
import { tagsOfWav } from './tags';

/** Chunks that only fill space, or that describe the samples' bytes and would go stale. */
const NOT_KEPT = /^(fmt |data|fact|ds64|junk|pad |fllr|peak|levl|md5 |mext)$/i;
const OTHER_CODECS: Readonly<Record<number, string | undefined>> = {
  0x22: 'TrueSpeech',
  0x31: 'GSM 6.10',
  0x40: 'G.721',
  0x45: 'G.726',
  0x64: 'G.726',
  0xff: 'AAC',
  0x161: 'WMA',
  0x28f: 'G.722',
  0x2000: 'Dolby Digital (AC-3)',
  0x2001: 'DTS',
};

/** Sony's Wave64 names a chunk by a GUID that starts with WAV's code, and counts its header too. */
const WAVE64_SYNTAX: ChunkSyntax = {
  headerSize: 24,
  padded: false,
  alignment: 8,
  sizeOf(id, header) {
    const size = Number(header.getBigInt64(16, true)) - 24;
    return size > 0 && size < 2 ** 53 ? size : id === 'data' ? Infinity : 0;
  },
};

async function startsWithChunk(bytes: Bytes, little: boolean): Promise<boolean> {
  const header = await readBytes(bytes, 0, 8);
  if (header.length < 8 || !isChunkId(codeAt(header, 0))) return false;
  return viewOf(header).getUint32(4, little) <= bytes.size - 8;
}

function riffSyntax(little: boolean): ChunkSyntax {
  let longDataSize: number | undefined;
  return {
    headerSize: 8,
    padded: true,
    async sizeOf(id, header, rest) {
      const size = header.getUint32(4, little);
      if (id === 'ds64' && rest.size >= 16) {
        longDataSize = Number(viewOf(await readBytes(rest, 8, 8)).getBigUint64(0, true));
      }
      if (id !== 'data') return size;
      // A recorder that streams, or that lost power, leaves the size at 0 or at its largest.
      if (size === 0xffffffff) return longDataSize || Infinity;
      if (size === 0 && !(await startsWithChunk(rest, little))) return Infinity;
      // One that ran past 4 GB without RF64 let the size wrap round.
      return size + 2 ** 32 * Math.max(0, Math.floor((rest.size - size) / 2 ** 32));
    },
  };
}

async function roleOf({ id, body }: Chunk): Promise<KeptChunk['holds']> {
  const type = id === 'LIST' ? codeAt(await readBytes(body, 0, 4), 0) : id;
  if (/INFO|id3 /i.test(type)) return 'tags';
  return /cue |adtl|plst/.test(type) ? 'markers' : undefined;
}

async function keptOf(chunks: readonly Chunk[], data: Chunk): Promise<KeptMetadata> {
  const wavChunks: KeptChunk[] = [];
  for (const chunk of chunks.filter((one) => isWhole(one) && !NOT_KEPT.test(one.id))) {
    const { id, body, start } = chunk;
    wavChunks.push({ id, body, followsSamples: start > data.start, holds: await roleOf(chunk) });
  }
  return { wavChunks };
}

function adpcmCodecOf(format: WavFormat): Codec {
  const { tag, bits } = format;
  if (tag !== TAGS.imaAdpcm && tag !== TAGS.msAdpcm) {
    throw unreadable(`${OTHER_CODECS[tag] ?? `codec 0x${tag.toString(16)}`} inside WAV`);
  }
  if (bits !== 4) throw unreadable(`${bits}-bit ADPCM`);
  return tag === TAGS.imaAdpcm ? wavImaCodec(format) : microsoftAdpcmCodec(format);
}

async function readWav(
  signature: string,
  { chunks, warnings: notes }: Chunking,
  decoding: Decoding,
): Promise<AudioFile> {
  const little = signature !== 'RIFX';
  const formatBody = await bodyOf(chunks, 'fmt ');
  if (!formatBody) throw damaged('it has no format chunk');
  const format = parseFormat(formatBody, little);
  const { sampleRate, channelCount, layout } = format;
  checkShape({ sampleRate, channelCount, frameCount: 0 });
  const data = chunks.find(({ id }) => id === 'data');
  if (!data) throw damaged('it ends before its samples begin');

  const container = { RIFF: 'WAV', riff: 'Wave64' }[signature] ?? signature;
  const markers = await readMarkers(chunks, little);
  // The fields of an unknown big-endian chunk cannot be turned round for a little-endian export.
  const metadata = little ? await keptOf(chunks, data) : {};
  const warnings = [...notes];
  const outer = { container, markers, metadata, warnings, ...(await tagsOfWav(chunks, little)) };
  const description = { ...outer, sampleRate, channelCount, layout };

  const sampleFormat = sampleFormatOf(format);
  if (sampleFormat)
    return pcmFile(
      description,
      { bytes: data.body, format: sampleFormat, bigEndian: !little },
      data.size,
    );
  if (format.tag === TAGS.mp2 || format.tag === TAGS.mp3) {
    return openMpegFrames(data.body, decoding, outer);
  }
  const codec = adpcmCodecOf(format);
  const fact = await bodyOf(chunks, 'fact');
  const duration = (fact && viewOf(fact).getUint32(0, little) / sampleRate) || undefined;
  if (!isWhole(data)) warnings.push(CUT_SHORT);
  const packets = packetsOf(data.body, equalSizes(data.body.size, format.blockSize), decoding.job);
  const runs = codec.decode(packets, decoding.job);
  return spooledFile({ ...description, codec, runs, duration }, decoding.spool);
}

export async function openWav(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  const signature = codeAt(await readBytes(bytes, 0, 4), 0);
  const little = signature !== 'RIFX';
  const form = { start: 12, syntax: riffSyntax(little), soundId: 'data', little };
  return openChunked(bytes, form, (chunking) => readWav(signature, chunking, decoding));
}

export async function openWave64(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  // Its own forms of the other chunks would be wrong in a WAV file.
  const chunks = (await readChunks(bytes, 40, WAVE64_SYNTAX)).filter(({ id }) =>
    /fmt |data|fact|bext/.test(id),
  );
  return readWav('riff', { chunks, warnings: [] }, decoding);
}
