import { MPEGDecoder } from 'mpg123-decoder';
import { decodedBatch, packetsIn, type BatchTask, type PacketSound } from './batches';
import { isMono } from './info-frame';

/** Layers I to III. With `enableGapless`, mpg123 trims what a LAME header calls padding. */
export async function mpegDecoder(
  enableGapless: boolean,
): Promise<(frame: Uint8Array) => PacketSound> {
  const decoder = new MPEGDecoder({ enableGapless });
  await decoder.ready;
  let channelCount = 0;
  return (frame) => {
    // The decoder doubles a single channel.
    channelCount = Math.max(channelCount, isMono(frame) ? 1 : 2);
    const { channelData, sampleRate, errors } = decoder.decodeFrame(frame);
    return {
      channels: channelData.slice(0, channelCount),
      sampleRate,
      isDamaged: errors.length > 0,
    };
  };
}

export const task: BatchTask<undefined> = {
  name: 'audio/codecs/mpeg',
  run: async (batch) => decodedBatch(batch, packetsIn(batch).map(await mpegDecoder(false))),
};
