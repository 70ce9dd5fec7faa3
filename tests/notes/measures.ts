import { range } from '../../src/core/numbers';
import { noteToHz } from '../../src/core/pitch';
import { sum, tone } from '../support/signals';

export function dot(a, b) {
  let total = 0;
  for (let n = 0; n < a.length; n++) total += a[n] * b[n];
  return total;
}

export function atomOf(basis, index) {
  const coefficients = new Float64Array(basis.length);
  coefficients[index] = 1;
  return basis.synthesise(coefficients);
}

/** The largest entry of Q·Qᵀ − I. */
export function orthonormalityError(basis) {
  const atoms = range(basis.length).map((index) => atomOf(basis, index));
  let worst = 0;
  for (let i = 0; i < atoms.length; i++) {
    for (let j = 0; j <= i; j++) {
      worst = Math.max(worst, Math.abs(dot(atoms[i], atoms[j]) - (i === j ? 1 : 0)));
    }
  }
  return worst;
}

/** Sines at the given MIDI notes, which fade in and out over a quarter of their length each. */
export function chord(notes, length, sampleRate, tuningHz = 440) {
  const sines = notes.map((note) => tone(noteToHz(note, tuningHz), length, sampleRate));
  return sum(...sines).map((value, n) => {
    const depth = Math.min(1, (4 * Math.min(n, length - n)) / length);
    return value * Math.sin((Math.PI / 2) * depth) ** 2;
  });
}

/** Of the sine at `hz`, measured under a Hann window over all of `samples`. */
export function amplitudeAt(samples, hz, sampleRate) {
  let [re, im] = [0, 0];
  samples.forEach((value, n) => {
    const weighted = value * Math.sin((Math.PI * n) / samples.length) ** 2;
    re += weighted * Math.cos((2 * Math.PI * hz * n) / sampleRate);
    im += weighted * Math.sin((2 * Math.PI * hz * n) / sampleRate);
  });
  return (4 * Math.hypot(re, im)) / samples.length;
}
