import { describe, expect, it } from 'vitest';
import binary from '../../kernels/fourier/stft.ts?wasm';
import { Fft } from '../../src/dsp/fft';
import { Kernel } from '../../src/dsp/kernel';
import { gaussian, seededRandom } from '../../src/dsp/random';
import { largestMagnitude } from '../../src/dsp/statistics';
import { Stft, type StftRoutines } from '../../src/dsp/stft';
import { hann, sineWindow } from '../../src/dsp/windows';

function noise(length: number): Float32Array {
  const random = seededRandom(length);
  return Float32Array.from({ length }, () => gaussian(random));
}

describe('the float32 STFT', () => {
  it.each([32, 64, 128, 2048, 32768])('agrees with fft.js at size %i', (size) => {
    const kernel = new Kernel<StftRoutines>(binary);
    const stft = new Stft(size);
    const samples = noise(size);
    const spectrum = kernel.placeFloats(new Float32Array(2 * stft.rowLength).fill(NaN));
    kernel.exports.analyse(stft.placePlan(kernel), kernel.placeFloats(samples), 1, spectrum);
    const bins = Fft.ofSize(size).forwardReal(hann(size).map((weight, n) => weight * samples[n]));
    const errors = kernel.floats(spectrum, 2 * stft.rowLength).map((value, at) => {
      return value - (bins[2 * (at % stft.rowLength) + Math.floor(at / stft.rowLength)] ?? 0);
    });
    expect(largestMagnitude(errors)).toBeLessThan(1e-6 * Math.sqrt(size));
  });

  it.each([new Stft(32), new Stft(512, 256, sineWindow(512)), new Stft(1024, 128)])(
    'gives back any span from the frames over it, at size $size',
    (stft) => {
      const kernel = new Kernel<StftRoutines>(binary);
      const run = stft.framesOver({ startSample: -37, endSample: 3001 });
      const samples = noise(run.endSample - run.startSample);
      const plan = stft.placePlan(kernel);
      const spectra = kernel.reserve(run.count * stft.frameBytes);
      const output = kernel.zeros(samples.byteLength);
      kernel.exports.analyse(plan, kernel.placeFloats(samples), run.count, spectra);
      kernel.exports.synthesise(plan, spectra, run.count, output);
      const errors = kernel.floats(output, samples.length).map((value, n) => value - samples[n]);
      const inSpan = errors.subarray(-37 - run.startSample, 3001 - run.startSample);
      expect(largestMagnitude(inSpan)).toBeLessThan(3e-6);
    },
  );
});
