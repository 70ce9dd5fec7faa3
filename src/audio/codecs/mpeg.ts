import { MPEGDecoder } from 'mpg123-decoder';
import type { Codec } from './codec';

const MONO = 3;

/** Layers I to III. Given a LAME header as its first frame, mpg123 trims the encoder's padding. */
export function mpegCodec(name: string): Codec {
  return {
    name,
    async *decode(frames) {
      const decoder = new MPEGDecoder();
      await decoder.ready;
      let channelCount = 0;
      let sampleRate = 1;
      for await (const frame of frames) {
        if (frame.length === 0) {
          yield { channels: [], sampleRate, isDamaged: true };
          continue;
        }
        // The decoder doubles a single channel.
        channelCount = Math.max(channelCount, frame[3] >> 6 === MONO ? 1 : 2);
        const decoded = decoder.decodeFrame(frame);
        sampleRate = decoded.sampleRate || sampleRate;
        yield {
          channels: decoded.channelData.slice(0, channelCount),
          sampleRate,
          isDamaged: decoded.errors.length > 0,
        };
      }
    },
  };
}
