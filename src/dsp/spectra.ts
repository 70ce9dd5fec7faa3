// A multichannel short-time spectrum, laid out for methods that work on one bin at a time.
import { range } from '../core/numbers';
import { Fft } from './fft';
import { emptyRows, type Rows } from './rows';
import { hann } from './windows';

/** Frames overlap by three quarters, and the first and last hang over the ends of the signal. */
const HOPS_PER_FRAME = 4;

export interface FrequencyRange {
  readonly lowHz: number;
  readonly highHz: number;
}

export function frameCountOf(length: number, frameSize: number): number {
  return Math.ceil((length * HOPS_PER_FRAME) / frameSize) + HOPS_PER_FRAME - 1;
}

export function binsOf(band: FrequencyRange, frameSize: number, sampleRate: number): number[] {
  const first = Math.ceil((band.lowHz * frameSize) / sampleRate);
  const end = Math.min(frameSize / 2, Math.floor((band.highHz * frameSize) / sampleRate));
  return range(end - first).map((index) => first + index);
}

function frameStart(frame: number, frameSize: number): number {
  return ((frame + 1) * frameSize) / HOPS_PER_FRAME - frameSize;
}

/** For each of `bins`, its values over time: row 2c is channel c's real part, and 2c + 1 the imaginary. */
export function spectraOf(
  channels: readonly Float32Array[],
  frameSize: number,
  bins: readonly number[] = range(frameSize / 2 + 1),
): Rows[] {
  const length = frameCountOf(channels[0].length, frameSize);
  const spectra = bins.map(() => emptyRows(2 * channels.length, length));
  const taper = hann(frameSize);
  const tapered = new Float64Array(frameSize);
  const spectrum = new Float64Array(frameSize + 2);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < length; frame++) {
      const start = frameStart(frame, frameSize);
      const end = Math.min(frameSize, samples.length - start);
      tapered.fill(0);
      for (let n = Math.max(0, -start); n < end; n++) tapered[n] = taper[n] * samples[start + n];
      Fft.ofSize(frameSize).forwardReal(tapered, spectrum);
      const at = 2 * channel * length + frame;
      for (let index = 0; index < bins.length; index++) {
        spectra[index].values[at] = spectrum[2 * bins[index]];
        spectra[index].values[at + length] = spectrum[2 * bins[index] + 1];
      }
    }
  });
  return spectra;
}

/** Undoes `spectraOf` for one channel, given every bin. */
export function signalOf(spectra: readonly Rows[], channel: number, length: number): Float32Array {
  const frameSize = 2 * (spectra.length - 1);
  const frameCount = spectra[0].length;
  const meanSquareOfHann = 3 / 8;
  const taper = hann(frameSize).map((value) => value / (meanSquareOfHann * HOPS_PER_FRAME));
  const samples = new Float32Array(length);
  const spectrum = new Float64Array(frameSize + 2);
  const piece = new Float64Array(frameSize);
  for (let frame = 0; frame < frameCount; frame++) {
    const at = 2 * channel * frameCount + frame;
    for (let bin = 0; bin < spectra.length; bin++) {
      spectrum[2 * bin] = spectra[bin].values[at];
      spectrum[2 * bin + 1] = spectra[bin].values[at + frameCount];
    }
    Fft.ofSize(frameSize).inverseReal(spectrum, piece);
    const start = frameStart(frame, frameSize);
    const end = Math.min(frameSize, length - start);
    for (let n = Math.max(0, -start); n < end; n++) samples[start + n] += taper[n] * piece[n];
  }
  return samples;
}

/** Adds one channel's squared magnitude in each frame to `powers`, and gives the total added. */
export function addPowers(bin: Rows, channel: number, powers: Float32Array): number {
  const { length, values } = bin;
  let total = 0;
  for (let frame = 0, at = 2 * channel * length; frame < length; frame++, at++) {
    const power = values[at] * values[at] + values[at + length] * values[at + length];
    powers[frame] += power;
    total += power;
  }
  return total;
}

/** For each channel, its squared magnitude in each frame, times that channel's gain. */
export function powersOf(bin: Rows, gains: readonly number[]): Float32Array[] {
  return gains.map((gain, channel) => {
    const powers = new Float32Array(bin.length);
    addPowers(bin, channel, powers);
    for (let frame = 0; frame < powers.length; frame++) powers[frame] *= gain;
    return powers;
  });
}
