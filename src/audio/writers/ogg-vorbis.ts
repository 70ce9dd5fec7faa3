// Vorbis by libvorbis. The encoder makes whole pages, but has no way to be given tags.
import { createOggEncoder } from 'wasm-media-encoders';
import { bytesOfCode, joined } from '../bytes';
import { bytesOfPage, pageAt, sizeOfPage, type OggPage } from '../containers/ogg-pages';
import type { Output } from '../output';
import type { Sink } from '../sink';
import { oggComments } from '../tags/vorbis-comments';
import { planesOf } from './floats';
import { OggStream, SERIAL } from './ogg-stream';

/** libvorbis's nominal kbit/s at 44.1 kHz for the qualities from −1 to 10, in mono and in stereo. */
const NOMINAL_BITRATES = [
  [32, 48, 60, 70, 80, 86, 96, 110, 120, 140, 160, 240],
  [45, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 500],
];

function qualityOf({ bitrate, channelCount }: Output): number {
  const nominal = NOMINAL_BITRATES[channelCount - 1];
  const below = nominal.findLastIndex((one) => one <= bitrate);
  return below - 1 + (bitrate - nominal[below]) / (nominal[below + 1] - nominal[below]);
}

function* pagesIn(bytes: Uint8Array): Generator<OggPage> {
  for (let page; (page = pageAt(bytes)); bytes = bytes.subarray(sizeOfPage(page))) yield page;
}

/** Each holds until the next is asked for. */
async function* encoded(output: Output): AsyncGenerator<OggPage> {
  const encoder = await createOggEncoder();
  encoder.configure({
    channels: output.channelCount === 1 ? 1 : 2,
    sampleRate: output.sampleRate,
    vbrQuality: qualityOf(output),
    oggSerialNo: SERIAL,
  });
  for await (const planes of planesOf(output)) yield* pagesIn(encoder.encode(planes));
  yield* pagesIn(encoder.finalize());
}

/** It never seeks. */
export async function write(output: Output, sink: Sink): Promise<void> {
  const stream = new OggStream();
  for await (const page of encoded(output)) {
    if (page.number !== 1) {
      await sink.write(bytesOfPage({ ...page, number: stream.pageCount++ }));
      continue;
    }
    // The second page has the encoder's own short comment, and then the codebooks.
    const setup = page.body.slice(page.lacing[0]);
    const comments = [bytesOfCode('\x03vorbis'), await oggComments(output.tags), Uint8Array.of(1)];
    await sink.write(stream.pages([joined(comments), setup], 0));
  }
}
