// One channel out of interleaved bytes. Each format has a loop of its own, which keeps it tight.
import type { SampleFormat } from './formats';
import { G711 } from './g711';
import { pcmKernel, PIECE_BYTES } from './kernel';

export type Samples = Float32Array | Float64Array;

/** Fills `out` from byte `at` on, `stride` bytes apart. */
type Decoder = (view: DataView, at: number, stride: number, little: boolean, out: Samples) => void;

function lookUp(levels: Float32Array): Decoder {
  return (view, at, stride, _little, out) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = levels[view.getUint8(at)];
  };
}

/** Beyond this, copying the other channels' bytes into the kernel costs more than it saves. */
const WIDEST_KERNEL_STRIDE = 64;

/** The usual formats go through the kernel. `plain` takes big-endian files and very wide ones. */
function viaKernel(
  routine: 'unpackIntegers' | 'unpackFloats',
  size: number,
  plain: Decoder,
): Decoder {
  return (view, at, stride, little, out) => {
    if (!little || stride > WIDEST_KERNEL_STRIDE) return plain(view, at, stride, little, out);
    const most = Math.floor(PIECE_BYTES / stride);
    for (let done = 0; done < out.length; done += most) {
      const count = Math.min(most, out.length - done);
      const kernel = pcmKernel();
      const start = view.byteOffset + at + done * stride;
      const from = kernel.place(new Uint8Array(view.buffer, start, (count - 1) * stride + size));
      const to = kernel.reserve(4 * count);
      kernel.exports[routine](from, stride, size, count, to);
      out.set(kernel.floats(to, count), done);
    }
  };
}

export const DECODERS: Readonly<Record<SampleFormat, Decoder>> = {
  u8: lookUp(Float32Array.from({ length: 256 }, (_, byte) => byte / 128 - 1)),
  s8: lookUp(Float32Array.from({ length: 256 }, (_, byte) => (byte ^ 128) / 128 - 1)),
  alaw: lookUp(G711.alaw.levels),
  ulaw: lookUp(G711.ulaw.levels),
  s16: viaKernel('unpackIntegers', 2, (view, at, stride, little, out) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getInt16(at, little) / 2 ** 15;
  }),
  s24: viaKernel('unpackIntegers', 3, (view, at, stride, little, out) => {
    const [high, low] = little ? [1, 0] : [0, 2];
    for (let n = 0; n < out.length; n++, at += stride) {
      out[n] = ((view.getInt16(at + high, little) << 8) | view.getUint8(at + low)) / 2 ** 23;
    }
  }),
  s32(view, at, stride, little, out) {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getInt32(at, little) / 2 ** 31;
  },
  f32: viaKernel('unpackFloats', 4, (view, at, stride, little, out) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getFloat32(at, little);
  }),
  f64(view, at, stride, little, out) {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getFloat64(at, little);
  },
};

function isAllFinite(samples: Float32Array): boolean {
  for (let done = 0; done < samples.length; done += PIECE_BYTES / 4) {
    const piece = samples.subarray(done, done + PIECE_BYTES / 4);
    const kernel = pcmKernel();
    if (!kernel.exports.isAllFinite(kernel.place(piece), piece.length)) return false;
  }
  return true;
}

/** One NaN or infinity would spread through every filter that met it. Returns their number. */
export function zeroNonFinite(samples: Samples): number {
  if (samples instanceof Float32Array && isAllFinite(samples)) return 0;
  let count = 0;
  for (let n = 0; n < samples.length; n++) {
    if (Number.isFinite(Math.fround(samples[n]))) continue;
    samples[n] = 0;
    count++;
  }
  return count;
}
