import fc from 'fast-check';
import { expect, test } from 'vitest';
import { burg, extrapolate, solveToeplitz } from '../../src/dsp/autoregression';
import { correlate } from '../../src/dsp/convolution';
import { noise, snrDb, sum, tone } from '../support/signals';

test('Burg recovers a known model from separate runs', () => {
  const x = Float64Array.from(noise(40000));
  for (let n = 2; n < x.length; n++) x[n] += 1.5 * x[n - 1] - 0.8 * x[n - 2];
  const model = burg([x.subarray(100, 15000), x.subarray(0, 1), x.subarray(21000)], 3);
  [1, -1.5, 0.8, 0].forEach((value, j) => expect(model[j]).toBeCloseTo(value, 1));
});

test('silence has a model of order 0', () => {
  expect([...burg([new Float64Array(50)], 8)]).toEqual([1]);
});

test('two tones are carried on', () => {
  const x = Float64Array.from(sum(tone(440, 5000), tone(1234, 5000), noise(5000, 1e-5)));
  const past = x.subarray(0, 4000);
  expect(snrDb(x.subarray(4000), extrapolate(past, burg([past], 256), 1000))).toBeGreaterThan(40);
});

test('a Toeplitz solution gives back the right-hand side', () => {
  const column = Float64Array.from({ length: 40 }, (_, lag) => 0.9 ** lag * Math.cos(lag));
  const right = Float64Array.from(noise(40));
  const x = solveToeplitz(column, right);
  const product = right.map((_, i) =>
    x.reduce((total, value, j) => total + value * column[Math.abs(i - j)], 0),
  );
  expect(snrDb(right, product)).toBeGreaterThan(250);
});

test('fast correlation equals the direct sum at any lengths', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 40 }),
      fc.integer({ min: 1, max: 900 }),
      (taps, length) => {
        const kernel = Float64Array.from(noise(taps, 1, 1));
        const signal = Float64Array.from(noise(length + taps - 1, 1, 2));
        const direct = Float64Array.from({ length }, (_, n) =>
          kernel.reduce((total, tap, j) => total + tap * signal[n + j], 0),
        );
        expect(snrDb(direct, correlate(signal, kernel))).toBeGreaterThan(240);
      },
    ),
  );
});
