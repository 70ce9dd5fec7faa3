// Linear-phase filtering of whole blocks, without delay.
import { nextPowerOfTwo } from '../core/numbers';
import { Fft } from './fft';
import type { FrequencyRange } from './spectra';
import { hann } from './windows';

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
export function bandPass(
  band: FrequencyRange,
  sampleRate: number,
): (samples: Float32Array) => Float32Array {
  const half = nextPowerOfTwo(0.016 * sampleRate);
  const lowPass = (hz: number, lag: number): number => {
    const cutoff = Math.min(1, (2 * hz) / sampleRate);
    return lag === 0 ? cutoff : Math.sin(Math.PI * cutoff * lag) / (Math.PI * lag);
  };
  const taps = hann(2 * half).map(
    (taper, n) => taper * (lowPass(band.highHz, n - half) - lowPass(band.lowHz, n - half)),
  );
  const filter = matrixFilter([[taps]]);
  return (samples) => filter([samples])[0];
}
