// Opus by libopus, in Ogg as RFC 7845 lays it out.
import { Application, createEncoder } from 'libopus-wasm';
import { bytesOfCode, joined, littleEndian } from '../bytes';
import type { Output } from '../output';
import type { Sink } from '../sink';
import { oggComments } from '../tags/vorbis-comments';
import { framesOf } from './floats';
import { OggStream } from './ogg-stream';

/** 20 ms. */
const PACKET_LENGTH = 960;
/** So many of the largest packets still fit in one page. */
const PACKETS_A_PAGE = 40;

/** It never seeks. */
export async function write(output: Output, sink: Sink): Promise<void> {
  const { channelCount, frameCount, sampleRate } = output;
  const encoder = await createEncoder({
    channels: channelCount === 1 ? 1 : 2,
    application: Application.Audio,
    bitrate: 1000 * output.bitrate,
    frameSize: PACKET_LENGTH,
    vbr: true,
    vbrConstraint: false,
  });
  try {
    const delay = encoder.getLookahead();
    const stream = new OggStream();
    // After the version: the channels, the delay, the rate, no gain, and the plain channel mapping.
    const fields = [
      Uint8Array.of(1, channelCount),
      littleEndian(delay, 2),
      littleEndian(sampleRate, 4),
    ];
    await sink.write(
      stream.pages([joined([bytesOfCode('OpusHead'), ...fields, new Uint8Array(3)])], 0),
    );
    await sink.write(
      stream.pages([joined([bytesOfCode('OpusTags'), await oggComments(output.tags)])], 0),
    );

    const end = delay + frameCount;
    const packets: Uint8Array[] = [];
    let position = 0;
    for await (const frame of framesOf(output, PACKET_LENGTH, Math.ceil(end / PACKET_LENGTH))) {
      packets.push(encoder.encodeFloat(frame));
      position = Math.min(end, position + PACKET_LENGTH);
      if (position === end || packets.length === PACKETS_A_PAGE)
        await sink.write(stream.pages(packets.splice(0), position, position === end));
    }
  } finally {
    encoder.free();
  }
}
