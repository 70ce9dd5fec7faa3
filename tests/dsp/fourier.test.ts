import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dct4, dft, fastLength } from '../../src/dsp/fourier';
import { noise, snrDb } from '../support/signals';

const lengths = fc.integer({ min: 1, max: 400 });
const examples = [1, 2, 3, 4, 11, 64, 210, 251, 343].map((length) => [length]);

test('the DFT of any length is the sum that defines it', () => {
  const property = fc.property(lengths, (size) => {
    const x = Float64Array.from(noise(2 * size, 1, size));
    const expected = new Float64Array(2 * size);
    for (let k = 0; k < size; k++) {
      for (let n = 0; n < size; n++) {
        const angle = (-2 * Math.PI * ((n * k) % size)) / size;
        expected[2 * k] += x[2 * n] * Math.cos(angle) - x[2 * n + 1] * Math.sin(angle);
        expected[2 * k + 1] += x[2 * n] * Math.sin(angle) + x[2 * n + 1] * Math.cos(angle);
      }
    }
    dft(x);
    expect(snrDb(expected, x)).toBeGreaterThan(260);
  });
  fc.assert(property, { examples, numRuns: 50 });
});

test('the DCT-IV of any length is the sum that defines it', () => {
  const property = fc.property(lengths, (size) => {
    const x = Float64Array.from(noise(size, 1, size));
    const term = (n, k) => Math.sqrt(2 / size) * Math.cos((Math.PI * (n + 0.5) * (k + 0.5)) / size);
    const expected = x.map((_, k) => x.reduce((total, value, n) => total + value * term(n, k), 0));
    dct4(x);
    expect(snrDb(expected, x)).toBeGreaterThan(240);
  });
  fc.assert(property, { examples, numRuns: 50 });
});

test('the DCT-IV stays its own inverse at a long prime length', () => {
  const signal = noise(100_003);
  const values = Float64Array.from(signal);
  dct4(values);
  dct4(values);
  expect(snrDb(signal, values)).toBeGreaterThan(260);
});

test('a fast length adds less than a quarter and has only small factors', () => {
  const property = fc.property(fc.integer({ min: 1, max: 2 ** 30 }), (least) => {
    let length = fastLength(least);
    expect(length).toBeGreaterThanOrEqual(least);
    expect(length).toBeLessThan(1.25 * least);
    while (length % 2 === 0) length /= 2;
    expect([1, 3, 5, 7]).toContain(length);
  });
  fc.assert(property);
});
