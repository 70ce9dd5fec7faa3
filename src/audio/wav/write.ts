import { bytesOfCode, joined, littleEndian, piecesOf, type ByteArray, type Bytes } from '../bytes';
import type { Output } from '../output';
import { sizeOf } from '../pcm/formats';
import type { Sink } from '../sink';
import { followedChunks } from './follow';
import { formatBody, tagOf, TAGS } from './format-chunk';
import { chunkOf, markerChunks } from './markers';
import { tagChunks } from './tags';

const LARGEST_SIZE = 0xffffffff;
const DS64_CHUNK_SIZE = 36;

function chunkHeader(id: string, size: number): ByteArray {
  return joined([bytesOfCode(id), littleEndian(Math.min(size, LARGEST_SIZE), 4)]);
}

function chunkSize(bodySize: number): number {
  return 8 + bodySize + (bodySize % 2);
}

async function pad(sink: Sink, bodySize: number): Promise<void> {
  if (bodySize % 2 === 1) await sink.write(new Uint8Array(1));
}

async function writeKept(
  sink: Sink,
  chunks: readonly { id: string; body: Bytes }[],
): Promise<void> {
  for (const { id, body } of chunks) {
    await sink.write(chunkHeader(id, body.size));
    for await (const piece of piecesOf(body)) await sink.write(piece);
    await pad(sink, body.size);
  }
}

/** Writes WAV, or RF64 (EBU Tech 3306) where the sizes do not fit in 32 bits. It never seeks. */
export async function write(output: Output, sink: Sink): Promise<void> {
  const { frameCount, channelCount, format, layout } = output;
  const kept = (await followedChunks(output.metadata, output.sampleRate)).filter(
    ({ holds }) => holds !== 'tags' || output.keepsTags,
  );
  const fact = chunkOf('fact', littleEndian(Math.min(frameCount, LARGEST_SIZE), 4));
  const head = joined([
    chunkOf('fmt ', formatBody(output, format, layout)),
    tagOf(format) === TAGS.pcm ? new Uint8Array() : fact,
    markerChunks(kept.some(({ id }) => id === 'cue ') ? [] : output.markers),
    await tagChunks(output.keepsTags ? {} : output.tags),
  ]);
  const dataSize = frameCount * channelCount * sizeOf(format);
  const keptSize = kept.reduce((size, { body }) => size + chunkSize(body.size), 0);
  const riffSize = 4 + head.length + keptSize + chunkSize(dataSize);

  const isLong = riffSize >= LARGEST_SIZE;
  await sink.write(joined([chunkHeader(isLong ? 'RF64' : 'RIFF', riffSize), bytesOfCode('WAVE')]));
  if (isLong) {
    const sizes = [riffSize + DS64_CHUNK_SIZE, dataSize, frameCount].map((size) =>
      littleEndian(size, 8),
    );
    await sink.write(chunkOf('ds64', ...sizes, littleEndian(0, 4)));
  }
  await sink.write(head);
  await writeKept(
    sink,
    kept.filter((chunk) => !chunk.followsSamples),
  );
  await sink.write(chunkHeader('data', isLong ? LARGEST_SIZE : dataSize));
  for await (const piece of output.pcm) await sink.write(piece);
  await pad(sink, dataSize);
  await writeKept(
    sink,
    kept.filter((chunk) => chunk.followsSamples),
  );
}
