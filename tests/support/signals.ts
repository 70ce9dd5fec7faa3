import { gaussian, seededRandom } from '../../src/dsp/random';

export function tone(hz, length, sampleRate = 44100, amplitude = 0.2) {
  const step = (2 * Math.PI * hz) / sampleRate;
  return Float32Array.from({ length }, (_, n) => amplitude * Math.sin(step * n));
}

export function noise(length, deviation = 0.1, seed = 1) {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => deviation * gaussian(random));
}

export function sum(...signals) {
  return signals[0].map((_, n) => signals.reduce((total, signal) => total + signal[n], 0));
}

export function energy(signal) {
  return signal.reduce((total, value) => total + value * value, 0);
}

/** Infinity for identical signals. */
export function snrDb(reference, estimate) {
  const error = Float64Array.from(reference, (value, n) => value - estimate[n]);
  return 10 * Math.log10(energy(reference) / energy(error));
}
