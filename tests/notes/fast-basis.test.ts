import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noteToHz } from '../../src/core/pitch';
import { Fft } from '../../src/dsp/fft';
import { padded, tilesOf } from '../../src/notes/basis';
import { FastBasis } from '../../src/notes/fast-basis';
import { energy, noise, snrDb } from '../support/signals';
import { atomOf, chord, orthonormalityError } from './measures';

const bandOf = (basis, note) => basis.bands.find((band) => band.note === note);

test.each([1, 2, 7, 97, 512])('it is orthonormal for %i samples', (length) => {
  const basis = new FastBasis({ length, sampleRate: 8000, tuningHz: 440 });
  expect(orthonormalityError(basis)).toBeLessThan(1e-12);
});

test('any length, rate and tuning keeps its energy and comes back', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 20_000 }),
    fc.integer({ min: 40, max: 384_000 }),
    fc.integer({ min: 390, max: 495 }),
    (length, sampleRate, tuningHz) => {
      const basis = new FastBasis({ length, sampleRate, tuningHz });
      const signal = noise(length, 1, length);
      const coefficients = basis.analyse(signal);
      expect(coefficients.length).toBeLessThan(1.25 * length);
      expect(energy(coefficients) / energy(signal)).toBeCloseTo(1, 10);
      expect(snrDb(padded(signal, basis.length), basis.synthesise(coefficients))).toBeGreaterThan(
        250,
      );
    },
  );
  const examples = [1, 2, 3, 5, 13, 7919, 19_997].map((length) => [length, 44100, 440]);
  fc.assert(property, { examples, numRuns: 40 });
});

test.each([21, 45, 69, 100])('an atom of note %i stays in its band and near its tile', (note) => {
  const [length, sampleRate] = [2 ** 18, 8000];
  const basis = new FastBasis({ length, sampleRate, tuningHz: 440 });
  const band = bandOf(basis, note);
  const tile = band.tileCount >> 1;
  const atom = atomOf(basis, band.offset + tile);
  const binAt = (pitch) => Math.round((noteToHz(pitch) * length) / sampleRate);
  const bins = Fft.ofSize(length).forwardReal(atom);
  const inBand = energy(bins.subarray(2 * binAt(note - 0.5), 2 * binAt(note + 0.5))) / energy(bins);
  expect(inBand).toBeGreaterThan(0.94);
  const near = atom.subarray((tile - 2) * band.tileLength, (tile + 3) * band.tileLength);
  expect(energy(near)).toBeGreaterThan(0.96);
});

test('the bands follow the tuning', () => {
  const signal = chord([69], 16000, 8000, 415);
  const shareOf = (note, tuningHz) => {
    const basis = new FastBasis({ length: signal.length, sampleRate: 8000, tuningHz });
    return energy(tilesOf(basis.analyse(signal), bandOf(basis, note))) / energy(signal);
  };
  expect(shareOf(69, 415)).toBeGreaterThan(0.999);
  expect(shareOf(68, 440)).toBeGreaterThan(0.999);
});
