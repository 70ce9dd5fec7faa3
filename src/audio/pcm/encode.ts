// Channels into interleaved little-endian bytes.
import { viewOf, type ByteArray } from '../bytes';
import type { Samples } from './decode';
import { sizeOf, type SampleFormat } from './formats';
import { G711 } from './g711';
import { pcmKernel } from './kernel';

/** Writes `samples` from byte `at` on, `stride` bytes apart. */
type Encoder = (samples: Samples, view: DataView, at: number, stride: number) => void;

function singleBytes(byteOf: (level: number) => number): Encoder {
  return (samples, view, at, stride) => {
    for (let n = 0; n < samples.length; n++, at += stride) view.setUint8(at, byteOf(samples[n]));
  };
}

/** For the formats that are not plain integers. */
const ENCODERS: Readonly<Partial<Record<SampleFormat, Encoder>>> = {
  alaw: singleBytes(G711.alaw.byteOf),
  ulaw: singleBytes(G711.ulaw.byteOf),
  f32(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) view.setFloat32(at, samples[n], true);
  },
  f64(samples, view, at, stride) {
    for (let n = 0; n < samples.length; n++, at += stride) view.setFloat64(at, samples[n], true);
  },
};

/** What rounding to integers carries from one run of samples to the next. */
export class Rounding {
  clippedSamples = 0;
  /** Seeded, so that the same edit always exports to the same bytes. */
  readonly randomState = Uint32Array.of(0x2c1b3c6d);
}

function packIntegers(
  bytes: Uint8Array,
  channels: readonly Samples[],
  format: SampleFormat,
  rounding: Rounding = new Rounding(),
): void {
  const [size, { length }] = [sizeOf(format), channels[0]];
  const stride = size * channels.length;
  const offset = format === 'u8' ? 128 : 0;
  const kernel = pcmKernel();
  const state = kernel.place(rounding.randomState);
  const [from, to] = [kernel.reserve(8 * length), kernel.reserve(stride * length)];
  channels.forEach((samples, channel) => {
    kernel.doubles(from, length).set(samples);
    const place = [to + channel * size, stride, size];
    rounding.clippedSamples += kernel.exports.packIntegers(from, length, ...place, offset, state);
  });
  new Uint8Array(rounding.randomState.buffer).set(kernel.bytes(state, 4));
  bytes.set(kernel.bytes(to, stride * length));
}

/**
 * A sample on an integer format's grid stays as it is, so untouched sound and digital silence get
 * no dither. Any other gets triangular dither of ±1 step.
 */
export function interleaveInto(
  bytes: Uint8Array,
  channels: readonly Samples[],
  format: SampleFormat,
  rounding?: Rounding,
): void {
  if (channels.length === 0) return;
  const encode = ENCODERS[format];
  if (!encode) return packIntegers(bytes, channels, format, rounding);
  const [view, size] = [viewOf(bytes), sizeOf(format)];
  channels.forEach((samples, at) => encode(samples, view, at * size, size * channels.length));
}

export function interleaved(
  channels: readonly Samples[],
  format: SampleFormat,
  rounding?: Rounding,
): ByteArray {
  const bytes = new Uint8Array(sizeOf(format) * channels.length * channels[0].length);
  interleaveInto(bytes, channels, format, rounding);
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
