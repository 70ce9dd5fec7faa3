import { LimitError } from '../../core/errors';
import type { Marker } from '../audio-file';
import { bigEndian, bytesOfCode, bytesOfText, joined, viewOf, type ByteArray } from '../bytes';
import type { Output } from '../output';
import { reverseEach } from '../pcm/encode';
import { isFloat, sizeOf } from '../pcm/formats';
import type { Sink } from '../sink';
import { id3Tag } from '../tags/id3-write';

const AIFC_VERSION = 0xa2805140;
/** Core Audio's layout tag for "see the channel mask". */
const USE_BITMAP = 0x10000;
const MOST_MARKERS = 2 ** 15 - 1;

function chunkOf(id: string, ...parts: Uint8Array[]): ByteArray {
  const body = joined(parts);
  return joined([
    bytesOfCode(id),
    bigEndian(body.length, 4),
    body,
    new Uint8Array(body.length % 2),
  ]);
}

/** A whole number as an 80-bit float. */
function extended(value: number): ByteArray {
  const bytes = new Uint8Array(10);
  viewOf(bytes).setUint16(0, 16383 + 31 - Math.clz32(value));
  viewOf(bytes).setUint32(2, value << Math.clz32(value));
  return bytes;
}

/** At most 255 bytes of whole characters, after their count, and filled up to an even size. */
function pascalString(text: string): ByteArray {
  const bytes = new Uint8Array(256);
  const { written } = new TextEncoder().encodeInto(text, bytes.subarray(1));
  bytes[0] = written;
  return bytes.subarray(0, 1 + (written | 1));
}

function markerChunk(markers: readonly Marker[]): ByteArray {
  const entries = markers.map(({ sample, label }, index) =>
    joined([bigEndian(index + 1, 2), bigEndian(sample, 4), pascalString(label)]),
  );
  return chunkOf('MARK', bigEndian(markers.length, 2), joined(entries));
}

/** Writes AIFF, or AIFC for floats. It never seeks. */
export async function write(output: Output, sink: Sink): Promise<void> {
  const { channelCount, frameCount, format, markers, layout } = output;
  const bits = 8 * sizeOf(format);
  const isAifc = isFloat(format);
  const id3 = await id3Tag(output.tags);
  const head = joined([
    bytesOfCode(isAifc ? 'AIFC' : 'AIFF'),
    ...(isAifc ? [chunkOf('FVER', bigEndian(AIFC_VERSION, 4))] : []),
    chunkOf(
      'COMM',
      bigEndian(channelCount, 2),
      bigEndian(frameCount, 4),
      bigEndian(bits, 2),
      extended(output.sampleRate),
      ...(isAifc ? [bytesOfText(`fl${bits}`), pascalString(`${bits}-bit floating point`)] : []),
    ),
    ...(layout.mask
      ? [chunkOf('CHAN', ...[USE_BITMAP, layout.mask, 0].map((n) => bigEndian(n, 4)))]
      : []),
    ...(markers.length > 0 ? [markerChunk(markers)] : []),
    ...(id3.length > 0 ? [chunkOf('ID3 ', id3)] : []),
  ]);
  // The samples follow an offset and a block size, which are both zero.
  const soundSize = 8 + frameCount * channelCount * sizeOf(format);
  const formSize = head.length + 8 + soundSize + (soundSize % 2);
  if (formSize >= 2 ** 32) throw new LimitError('AIFF holds up to 4 GB. Write WAV or FLAC.');
  if (markers.length > MOST_MARKERS)
    throw new LimitError(`AIFF holds up to ${MOST_MARKERS} markers. Write WAV.`);
  const soundHeader = [bytesOfCode('SSND'), bigEndian(soundSize, 4), new Uint8Array(8)];
  await sink.write(joined([bytesOfCode('FORM'), bigEndian(formSize, 4), head, ...soundHeader]));
  for await (const piece of output.pcm) {
    reverseEach(piece, sizeOf(format));
    await sink.write(piece);
  }
  if (soundSize % 2 === 1) await sink.write(new Uint8Array(1));
}
