// MP3 by LAME, at a constant bit rate, in which every player can seek exactly.
import { createMp3Encoder } from 'wasm-media-encoders';
import { joined, type ByteArray } from '../bytes';
import { frameLengthOf, infoFrameBytes } from '../codecs/info-frame';
import { frameSize } from '../containers/mpeg-frames';
import type { Output } from '../output';
import type { Sink } from '../sink';
import { id3Tag } from '../tags/id3-write';
import { planesOf } from './floats';

const ENCODER_DELAY = 576;
/** The note and the largest side information before it. */
const LEAST_INFO_SIZE = 192;

type Encoder = Awaited<ReturnType<typeof createMp3Encoder>>;

async function* encoded(output: Output): AsyncGenerator<ByteArray> {
  const { channelCount: channels, sampleRate, bitrate } = output;
  const encoder = await createMp3Encoder();
  const settings = { channels, sampleRate, outputSampleRate: sampleRate, bitrate };
  encoder.configure(settings as Parameters<Encoder['configure']>[0]);
  for await (const planes of planesOf(output)) yield encoder.encode(planes).slice();
  yield encoder.finalize().slice();
}

/** An empty frame like the given one, at a higher bit rate if that one has no room for the note. */
function blankLike(frame: Uint8Array): ByteArray {
  const header = frame.slice(0, 6).fill(0, 4);
  while (frameSize(header, 0) < LEAST_INFO_SIZE) header[2] += 0x10;
  return joined([header, new Uint8Array(frameSize(header, 0) - header.length)]);
}

/** It ends by seeking back, to note the length, the delay and the padding in the first frame. */
export async function write(output: Output, sink: Sink): Promise<void> {
  const id3 = await id3Tag(output.tags);
  const tagSize = id3.length;
  await sink.write(id3);
  let blank: ByteArray | undefined;
  let size = 0;
  for await (const piece of encoded(output)) {
    if (piece.length === 0) continue;
    size += piece.length;
    if (!blank) await sink.write((blank = blankLike(piece)).slice());
    await sink.write(piece);
  }
  if (!blank) return;
  const frameLength = frameLengthOf(blank);
  const frames = Math.round((8 * size * output.sampleRate) / (1000 * output.bitrate * frameLength));
  const padding = frames * frameLength - ENCODER_DELAY - output.frameCount;
  await sink.seek(tagSize);
  await sink.write(infoFrameBytes(blank, { frames, delay: ENCODER_DELAY, padding }, size));
}
