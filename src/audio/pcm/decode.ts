// One channel out of interleaved bytes. Each format has a loop of its own, which keeps it tight.
import type { SampleFormat } from './formats';
import { G711 } from './g711';

export type Samples = Float32Array | Float64Array;

/** Fills `out` from byte `at` on, `stride` bytes apart. */
type Decoder = (view: DataView, at: number, stride: number, little: boolean, out: Samples) => void;

function lookUp(levels: Float32Array): Decoder {
  return (view, at, stride, _little, out) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = levels[view.getUint8(at)];
  };
}

export const DECODERS: Readonly<Record<SampleFormat, Decoder>> = {
  u8: lookUp(Float32Array.from({ length: 256 }, (_, byte) => byte / 128 - 1)),
  s8: lookUp(Float32Array.from({ length: 256 }, (_, byte) => (byte ^ 128) / 128 - 1)),
  alaw: lookUp(G711.alaw.levels),
  ulaw: lookUp(G711.ulaw.levels),
  s16(view, at, stride, little, out) {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getInt16(at, little) / 2 ** 15;
  },
  s24(view, at, stride, little, out) {
    const [high, low] = little ? [1, 0] : [0, 2];
    for (let n = 0; n < out.length; n++, at += stride) {
      out[n] = ((view.getInt16(at + high, little) << 8) | view.getUint8(at + low)) / 2 ** 23;
    }
  },
  s32(view, at, stride, little, out) {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getInt32(at, little) / 2 ** 31;
  },
  f32(view, at, stride, little, out) {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getFloat32(at, little);
  },
  f64(view, at, stride, little, out) {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getFloat64(at, little);
  },
};

const EXPONENT_BITS = 0x7f800000;

/** Nearly all are, and their bits show it several times sooner than their values. */
function isAllFinite({ buffer, byteOffset, length }: Float32Array): boolean {
  const words = new Int32Array(buffer, byteOffset, length);
  for (let n = 0; n < length; n++) if ((words[n] & EXPONENT_BITS) === EXPONENT_BITS) return false;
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
