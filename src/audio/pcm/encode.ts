// Channels into interleaved little-endian bytes. Samples must already lie on the format's grid.
import type { ByteArray } from '../bytes';
import type { Samples } from './decode';
import { sizeOf, type SampleFormat } from './formats';
import { G711 } from './g711';

/** Writes `samples` from byte `at` on, `stride` bytes apart. */
type Encoder = (samples: Samples, view: DataView, at: number, stride: number) => void;

function singleBytes(byteOf: (level: number) => number): Encoder {
  return (samples, view, at, stride) => {
    for (let n = 0; n < samples.length; n++, at += stride) view.setUint8(at, byteOf(samples[n]));
  };
}

const ENCODERS: Readonly<Record<SampleFormat, Encoder>> = {
  u8: singleBytes((level) => level * 128 + 128),
  s8: singleBytes((level) => level * 128),
  alaw: singleBytes(G711.alaw.byteOf),
  ulaw: singleBytes(G711.ulaw.byteOf),
  s16(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) {
      view.setInt16(at, samples[n] * 2 ** 15, true);
    }
  },
  s24(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) {
      const value = (samples[n] * 2 ** 23) | 0;
      view.setUint16(at, value, true);
      view.setInt8(at + 2, value >> 16);
    }
  },
  s32(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) {
      view.setInt32(at, samples[n] * 2 ** 31, true);
    }
  },
  f32(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) view.setFloat32(at, samples[n], true);
  },
  f64(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) view.setFloat64(at, samples[n], true);
  },
};

export function interleaveInto(
  view: DataView,
  at: number,
  channels: readonly Samples[],
  format: SampleFormat,
): void {
  const size = sizeOf(format);
  const stride = size * channels.length;
  channels.forEach((samples, channel) =>
    ENCODERS[format](samples, view, at + channel * size, stride),
  );
}

export function interleaved(channels: readonly Samples[], format: SampleFormat): ByteArray {
  const bytes = new Uint8Array(sizeOf(format) * channels.length * channels[0].length);
  interleaveInto(new DataView(bytes.buffer), 0, channels, format);
  return bytes;
}

/** Turns samples of `size` bytes from one byte order to the other, in place. */
export function reverseEach(bytes: Uint8Array, size: number): void {
  for (let low = 0, high = size - 1; low < high; low++, high--) {
    for (let at = 0; at < bytes.length; at += size) {
      const byte = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = byte;
    }
  }
}
