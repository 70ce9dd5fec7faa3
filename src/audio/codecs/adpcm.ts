// Four bits a sample: IMA ADPCM as WAV and Apple pack it, and Microsoft's own. Every packet starts
// with the decoder's state.
import { clamp } from '../../core/numbers';
import { viewOf } from '../bytes';
import { decodedOf, toFullScale, zeros, type Codec, type StreamShape } from './codec';

// prettier-ignore
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
  80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
  544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
  2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const IMA_MOVES = [-1, -1, -1, -1, 2, 4, 6, 8];
const MS_GROWTH = [230, 230, 230, 230, 307, 409, 512, 614, 768];
// prettier-ignore
const MS_WEIGHTS = [[256, 0], [512, -256], [0, 0], [192, 64], [240, 0], [460, -208], [392, -232]];

/** Apple's packets hold this many bytes a channel, for this many samples. */
export const IMA4_PACKET = { size: 34, length: 64 };

/** A function from each code to the next sample. */
function imaDecoder(sample: number, index: number): (code: number) => number {
  index = Math.min(index, IMA_STEPS.length - 1);
  return (code) => {
    const step = IMA_STEPS[index];
    const change =
      (step >> 3) + (code & 1 ? step >> 2 : 0) + (code & 2 ? step >> 1 : 0) + (code & 4 ? step : 0);
    index = clamp(index + IMA_MOVES[code & 7], 0, IMA_STEPS.length - 1);
    return (sample = clamp(code & 8 ? sample - change : sample + change, -32768, 32767));
  };
}

function adpcmCodec(
  name: string,
  { sampleRate, channelCount }: StreamShape,
  lengthOf: (bytesPerChannel: number) => number,
  decodeChannel: (view: DataView, channel: number, out: Float64Array) => void,
): Codec {
  return {
    name,
    sampleFormat: 's16',
    async *decode(packets) {
      for await (const packet of packets) {
        const length = lengthOf(Math.floor(packet.length / channelCount));
        const channels = length > 0 ? zeros(channelCount, length) : [];
        channels.forEach((out, channel) => decodeChannel(viewOf(packet), channel, out));
        yield decodedOf(toFullScale(channels, 16), sampleRate, 's16');
      }
    },
  };
}

/** The channels take turns in words of four bytes, of which the first is the state. */
export function wavImaCodec(shape: StreamShape): Codec {
  const lengthOf = (size: number): number => 8 * (size >> 2) - 7;
  return adpcmCodec('IMA ADPCM', shape, lengthOf, (view, channel, out) => {
    out[0] = view.getInt16(4 * channel, true);
    const next = imaDecoder(out[0], view.getUint8(4 * channel + 2));
    for (let n = 0; n < out.length - 1; n++) {
      const word = view.getUint32(4 * (((n >> 3) + 1) * shape.channelCount + channel), true);
      out[n + 1] = next((word >>> (4 * (n & 7))) & 15);
    }
  });
}

export function appleImaCodec(shape: StreamShape): Codec {
  const lengthOf = (size: number): number => (size === IMA4_PACKET.size ? IMA4_PACKET.length : 0);
  const lastSamples: number[] = [];
  return adpcmCodec('IMA ADPCM', shape, lengthOf, (view, channel, out) => {
    const start = channel * IMA4_PACKET.size;
    const state = view.getInt16(start);
    // The state has only the top nine bits of the sample. The packet before has the rest.
    const [rough, last] = [state & ~127, lastSamples[channel]];
    const next = imaDecoder(Math.abs(last - rough) <= 127 ? last : rough, state & 127);
    for (let n = 0; n < out.length; n++) {
      out[n] = next((view.getUint8(start + 2 + (n >> 1)) >> (4 * (n & 1))) & 15);
    }
    lastSamples[channel] = out[out.length - 1];
  });
}

export function microsoftAdpcmCodec(shape: StreamShape): Codec {
  const { channelCount } = shape;
  const lengthOf = (size: number): number => 2 * (size - 6);
  return adpcmCodec('Microsoft ADPCM', shape, lengthOf, (view, channel, out) => {
    const state = (field: number): number =>
      view.getInt16(channelCount * (1 + 2 * field) + 2 * channel, true);
    const [newer, older] = MS_WEIGHTS[view.getUint8(channel)] ?? MS_WEIGHTS[0];
    let step = state(0);
    out.set([state(2), state(1)]);
    for (let n = 2; n < out.length; n++) {
      const place = (n - 2) * channelCount + channel;
      const code = (view.getUint8(7 * channelCount + (place >> 1)) << (24 + 4 * (place & 1))) >> 28;
      const prediction = Math.trunc((out[n - 1] * newer + out[n - 2] * older) / 256);
      out[n] = clamp(prediction + code * step, -32768, 32767);
      step = clamp((MS_GROWTH[Math.abs(code)] * step) >> 8, 16, 1 << 21);
    }
  });
}
