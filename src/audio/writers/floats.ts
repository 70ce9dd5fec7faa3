// An output's float samples, in the forms that the lossy encoders take.
import { range } from '../../core/numbers';
import { viewOf } from '../bytes';
import type { Output } from '../output';
import { DECODERS } from '../pcm/decode';

/** One array a channel, a piece at a time. */
export async function* planesOf({ pcm, channelCount }: Output): AsyncGenerator<Float32Array[]> {
  const stride = 4 * channelCount;
  for await (const piece of pcm) {
    yield range(channelCount).map((channel) => {
      const samples = new Float32Array(piece.length / stride);
      DECODERS.f32(viewOf(piece), 4 * channel, stride, true, samples);
      return samples;
    });
  }
}

/** `count` interleaved frames of equal length, filled up with silence. Each holds until the next. */
export async function* framesOf(
  { pcm, channelCount }: Output,
  length: number,
  count: number,
): AsyncGenerator<Float32Array> {
  const frame = new Float32Array(length * channelCount);
  let filled = 0;
  for await (const { buffer, byteOffset, length: size } of pcm) {
    for (let rest = new Float32Array(buffer, byteOffset, size / 4); rest.length > 0;) {
      const part = rest.subarray(0, frame.length - filled);
      frame.set(part, filled);
      rest = rest.subarray(part.length);
      filled = (filled + part.length) % frame.length;
      if (filled > 0) continue;
      count--;
      yield frame;
    }
  }
  for (; count > 0; count--, filled = 0) yield frame.fill(0, filled);
}
