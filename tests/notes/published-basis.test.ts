import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LimitError } from '../../src/core/errors';
import { range } from '../../src/core/numbers';
import { hzToNote } from '../../src/core/pitch';
import { padded, tilesOf } from '../../src/notes/basis';
import { orderedAtoms, publishedBands } from '../../src/notes/published/atoms';
import { GramSchmidt } from '../../src/notes/published/gram-schmidt';
import {
  correlation,
  decorrelate,
  gaussianAtom,
  prototypeOf,
} from '../../src/notes/published/prototypes';
import { PublishedBasis } from '../../src/notes/published/published-basis';
import { energy, noise, snrDb } from '../support/signals';
import { atomOf, chord, dot, orthonormalityError } from './measures';

const THESIS = { sampleRate: 5512.5, tuningHz: 440, lowestNote: 60, noteCount: 36 };

describe.each([16, 17])("the thesis's figures for k = %i", (k) => {
  test('the Gaussian atom has the published correlations', () => {
    const atom = gaussianAtom(k);
    expect(correlation(atom, 2)).toBeCloseTo(-0.62, 2);
    expect(correlation(atom, 4)).toBeCloseTo(0.15, 2);
    expect(correlation(atom, 6)).toBeCloseTo(-0.014, 3);
    expect(correlation(atom, 8)).toBeCloseTo(0.0005, 4);
    expect(correlation(atom, 10)).toBeCloseTo(-0.0000071, 7);
    for (const shift of [1, 3, 5, 7, 9]) expect(correlation(atom, shift)).toBeCloseTo(0, 9);
  });

  test('the search finds the published c, and leaves every correlation under 0.01', () => {
    const { atom, steps } = decorrelate(gaussianAtom(k));
    expect(steps).toEqual([
      { shift: 2, c: expect.closeTo(0.647453, 2) },
      { shift: 4, c: expect.closeTo(0.5556, 2) },
      { shift: 8, c: expect.closeTo(0.5045, 2) },
    ]);
    for (const step of range(32)) expect(Math.abs(correlation(atom, step + 1))).toBeLessThan(0.01);
  });
});

test("the end bands' atom is nearly orthogonal to its own shifts", () => {
  const atom = prototypeOf('end');
  for (const step of range(24)) expect(Math.abs(correlation(atom, step + 1))).toBeLessThan(0.01);
});

test('an octave of bands spans 1.9993725, centred on the notes, with N tiles in all', () => {
  const bands = publishedBands({ ...THESIS, length: 10_000 });
  expect(bands).toHaveLength(38);
  expect(bands[13].lowHz / bands[1].lowHz).toBeCloseTo(1.9993725, 7);
  for (const { note, lowHz, highHz } of bands.slice(1, -1)) {
    expect(Math.abs(hzToNote(Math.sqrt(lowHz * highHz)) - note)).toBeLessThan(0.05);
  }
  expect(bands.reduce((total, band) => total + band.tileCount, 0)).toBe(10_000);
});

test('the sparse factor gives the atoms of a plain modified Gram–Schmidt', () => {
  const request = { ...THESIS, length: 600 };
  const basis = new PublishedBasis(request);
  const rows = [];
  for (const { index, start, values } of orderedAtoms(basis.bands, request.length).slice(0, 500)) {
    let row = new Float64Array(request.length);
    row.set(values, start);
    for (const earlier of rows) {
      const share = dot(row, earlier);
      for (let n = 0; n < row.length; n++) row[n] -= share * earlier[n];
    }
    const norm = Math.sqrt(energy(row));
    row = row.map((value) => value / norm);
    rows.push(row);
    expect(snrDb(row, atomOf(basis, index))).toBeGreaterThan(180);
  }
});

test('a vector that depends wholly on the others still gets a direction of its own', () => {
  const vectors = [0, 1, 1, 3, 4].map((start) => ({ start, values: Float64Array.of(1) }));
  const rows = new GramSchmidt(vectors, {});
  const weights = rows.analyse(Float64Array.of(1, 2, 3, 4, 5));
  expect([...weights.map(Math.abs)]).toEqual([1, 2, 3, 4, 5].map((n) => expect.closeTo(n, 9)));
});

test.each([
  [401, 5512.5],
  [500, 11025],
])('it is orthonormal for %i samples at %i Hz', (length, sampleRate) => {
  const basis = new PublishedBasis({ ...THESIS, length, sampleRate });
  expect(orthonormalityError(basis)).toBeLessThan(1e-9);
});

test('any length and rate keeps its energy and comes back', () => {
  const rates = fc.constantFrom(2000, 5512.5, 8000, 44100, 48000);
  const property = fc.property(fc.integer({ min: 1, max: 700 }), rates, (length, sampleRate) => {
    const basis = new PublishedBasis({ ...THESIS, length, sampleRate });
    const signal = noise(length, 1, length);
    const coefficients = basis.analyse(signal);
    expect(energy(coefficients) / energy(signal)).toBeCloseTo(1, 8);
    expect(snrDb(padded(signal, basis.length), basis.synthesise(coefficients))).toBeGreaterThan(
      160,
    );
  });
  fc.assert(property, {
    examples: [
      [1, 8000],
      [2, 44100],
      [257, 5512.5],
      [4099, 44100],
    ],
    numRuns: 15,
  });
});

test("a tone's energy lies in its note's band, with progress on the way", () => {
  const signal = chord([81], 12_000, 44100);
  const fractions = [];
  const request = { ...THESIS, length: signal.length, sampleRate: 44100 };
  const basis = new PublishedBasis(request, { onProgress: (part) => fractions.push(part) });
  const band = basis.bands.find(({ note }) => note === 81);
  expect(energy(tilesOf(basis.analyse(signal), band)) / energy(signal)).toBeGreaterThan(0.98);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBeGreaterThan(0.9);
});

test('a long excerpt is refused with a pointer to the fast basis', () => {
  const build = () => new PublishedBasis({ ...THESIS, length: 14_001 });
  expect(build).toThrow(LimitError);
  expect(build).toThrow(/at most 2\.54 s.*fast basis/);
});
