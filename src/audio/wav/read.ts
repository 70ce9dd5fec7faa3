import type { AudioFile } from '../audio-file';
import { codeAt, readBytes, viewOf, type Bytes } from '../bytes';
import { bodyOf, isChunkId, readChunks, type ChunkSyntax } from '../chunks';
import { checkShape, damaged, unreadable } from '../limits';
import { pcmFile } from '../pcm/file';
import { parseFormat, sampleFormatOf } from './format-chunk';
import { readMarkers } from './markers';

/** Chunks that describe the samples' bytes, or only fill space. An export writes its own. */
const REWRITTEN = [
  'fmt ',
  'data',
  'fact',
  'ds64',
  'JUNK',
  'junk',
  'PAD ',
  'FLLR',
  'PEAK',
  'levl',
  'MD5 ',
];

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
      if (size === 0xffffffff) return longDataSize || rest.size;
      return size === 0 && !(await startsWithChunk(rest, little)) ? rest.size : size;
    },
  };
}

export async function openWav(bytes: Bytes): Promise<AudioFile> {
  const signature = codeAt(await readBytes(bytes, 0, 4), 0);
  const little = signature !== 'RIFX';
  const chunks = await readChunks(bytes, 12, riffSyntax(little));
  const formatBody = await bodyOf(chunks, 'fmt ');
  if (!formatBody) throw damaged('it has no format chunk');
  const format = parseFormat(formatBody, little);
  checkShape({ ...format, frameCount: 0 });
  const data = chunks.find(({ id }) => id === 'data');
  if (!data) throw damaged('it ends before its samples begin');

  const wavChunks = chunks
    .map(({ id, body, size }, index) => ({
      id,
      body,
      size,
      followsSamples: index > chunks.indexOf(data),
    }))
    .filter(({ id, body, size }) => !REWRITTEN.includes(id) && body.size === size);
  const description = {
    container: signature === 'RIFF' ? 'WAV' : signature,
    sampleRate: format.sampleRate,
    channelCount: format.channelCount,
    layout: format.layout,
    markers: await readMarkers(chunks, little),
    metadata: little ? { wavChunks } : {},
  };
  const sampleFormat = sampleFormatOf(format);
  if (!sampleFormat) throw unreadable(`WAV format ${format.tag}`);
  return pcmFile(
    description,
    { bytes: data.body, format: sampleFormat, bigEndian: !little },
    data.size,
  );
}
