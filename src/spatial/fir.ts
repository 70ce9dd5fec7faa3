// Linear-phase filtering of whole blocks, without delay.
import { excerptOf, shapeOf, wholeSpan, type Recording } from '../audio/recording';
import { nextPowerOfTwo, range } from '../core/numbers';
import { Fft } from '../dsp/fft';
import type { Band } from './spectra';

/** `taps[output][input]`, all of one even length. The middle tap is time zero. */
export type FilterMatrix = readonly (readonly Float64Array[])[];

/** A function that filters and sums its inputs, taking them as silent beyond their ends. */
export function matrixFilter(
  taps: FilterMatrix,
): (inputs: readonly Float32Array[]) => Float32Array[] {
  const tapCount = taps[0][0].length;
  const fft = Fft.ofSize(nextPowerOfTwo(4 * tapCount));
  const step = fft.size - tapCount;
  const piece = new Float64Array(fft.size);
  const spectrumOf = (samples: ArrayLike<number>): Float64Array => {
    piece.fill(0).set(samples);
    return fft.forwardReal(piece);
  };
  const responses = taps.map((row) => row.map(spectrumOf));
  return (inputs) => {
    const { length } = inputs[0];
    const outputs = responses.map(() => new Float32Array(length));
    for (let start = 0; start < length; start += step) {
      const spectra = inputs.map((input) => spectrumOf(input.subarray(start, start + step)));
      const shift = start - tapCount / 2;
      const end = Math.min(fft.size, length - shift);
      outputs.forEach((output, index) => {
        fft.inverseReal(sumOfProducts(responses[index], spectra), piece);
        for (let n = Math.max(0, -shift); n < end; n++) output[shift + n] += piece[n];
      });
    }
    return outputs;
  };
}

function sumOfProducts(left: Float64Array[], right: Float64Array[]): Float64Array {
  const sum = new Float64Array(left[0].length);
  left.forEach((a, index) => {
    const b = right[index];
    for (let i = 0; i < sum.length; i += 2) {
      sum[i] += a[i] * b[i] - a[i + 1] * b[i + 1];
      sum[i + 1] += a[i] * b[i + 1] + a[i + 1] * b[i];
    }
  });
  return sum;
}

/** A Hann-windowed sinc of about 32 ms: its edges are 125 Hz wide, and 6 dB down at the limits. */
export function bandPass(band: Band, sampleRate: number): (samples: Float32Array) => Float32Array {
  const half = nextPowerOfTwo(0.016 * sampleRate);
  const lowPass = (hz: number, lag: number): number => {
    const cutoff = Math.min(1, (2 * hz) / sampleRate);
    return lag === 0 ? cutoff : Math.sin(Math.PI * cutoff * lag) / (Math.PI * lag);
  };
  const taps = Float64Array.from({ length: 2 * half }, (_, n) => {
    const taper = Math.sin((Math.PI * n) / (2 * half)) ** 2;
    return taper * (lowPass(band.highHz, n - half) - lowPass(band.lowHz, n - half));
  });
  const filter = matrixFilter([[taps]]);
  return (samples) => filter([samples])[0];
}

/** Each channel of the result is made by `filter` from all the channels of `recording`. */
export function filteredRecording(
  recording: Recording,
  channelCount: number,
  reach: number,
  filter: (inputs: Float32Array[]) => Float32Array[],
): Recording {
  const compute = async (startSample: number, length: number): Promise<Float32Array[]> => {
    const inputs: Float32Array[] = [];
    for (const channel of range(recording.channelCount)) {
      inputs.push(await recording.read(channel, startSample - reach, length + 2 * reach));
    }
    return filter(inputs);
  };
  // Readers ask for one span of each channel in turn.
  let latest: { key: string; outputs: Promise<Float32Array[]> } | undefined;
  const unbounded: Recording = {
    ...shapeOf(recording),
    channelCount,
    async read(channel, startSample, length) {
      const key = `${startSample}+${length}`;
      if (latest?.key !== key) latest = { key, outputs: compute(startSample, length) };
      return (await latest.outputs)[channel].slice(reach, reach + length);
    },
  };
  return excerptOf(unbounded, wholeSpan(recording));
}
