// AAC by FFmpeg's encoder, in an MP4 file whose index comes first, so that it plays while it loads.
import { BurinError, LimitError } from '../../core/errors';
import { bigEndian, bytesOfCode, joined, type ByteArray } from '../bytes';
import { PACKET_LENGTH } from '../codecs/aac-constants';
import type { Output } from '../output';
import { gathered, type Sink } from '../sink';
import { framesOf } from './floats';
import { box, movieBox, tagsBox } from './m4a-index';

/** Many readers take the index's 32-bit counts as signed. */
const MOST_FRAMES = 2 ** 31 - 4 * PACKET_LENGTH;

/** The encoder puts one packet of silence first. */
async function* encoded(output: Output, count: number, sizes: number[]): AsyncGenerator<ByteArray> {
  // Loaded apart, so that all the page's workers share one file of it.
  const { default: createModule } = await import('@mediabunny/aac-encoder/module');
  const ffmpeg = await createModule({ printErr() {} });
  const encoder = ffmpeg._init_encoder(
    output.channelCount,
    output.sampleRate,
    1000 * output.bitrate,
  );
  function* ready(): Generator<ByteArray> {
    for (let size; (size = ffmpeg._receive_packet(encoder)) > 0; sizes.push(size)) {
      const start = ffmpeg._get_encoded_data(encoder);
      yield ffmpeg.HEAPU8.slice(start, start + size);
    }
  }
  let position = 0;
  for await (const frame of framesOf(output, PACKET_LENGTH, count - 1)) {
    const input = ffmpeg._get_encode_input_ptr(encoder, frame.byteLength);
    ffmpeg.HEAPU8.set(new Uint8Array(frame.buffer), input);
    ffmpeg._send_frame(encoder, BigInt(position));
    position += PACKET_LENGTH;
    yield* ready();
  }
  ffmpeg._flush_encoder_start(encoder);
  yield* ready();
  if (sizes.length !== count) throw new BurinError('The AAC encoder failed. Try another bit rate.');
}

/** It ends by seeking back, to put the packets' sizes into the index. */
export async function write(output: Output, sink: Sink): Promise<void> {
  if (output.frameCount > MOST_FRAMES)
    throw new LimitError('M4A holds up to 12 hours at 48 kHz. Split the recording, or write Opus.');
  const count = 1 + Math.ceil(output.frameCount / PACKET_LENGTH);
  const brands = box('ftyp', bytesOfCode('M4A \0\0\0\0M4A mp42isom'));
  const tags = await tagsBox(output, count);
  function headOf(sizes: readonly number[], start: number): ByteArray {
    const size = sizes.reduce((sum, one) => sum + one, 8);
    const movie = movieBox(output, { sizes, start }, tags);
    return joined([brands, movie, bigEndian(size, 4), bytesOfCode('mdat')]);
  }
  const blank = headOf(Array<number>(count).fill(0), 0);
  const start = blank.length;
  await sink.write(blank);
  const sizes: number[] = [];
  for await (const piece of gathered(encoded(output, count, sizes))) await sink.write(piece);
  await sink.seek(0);
  await sink.write(headOf(sizes, start));
}
