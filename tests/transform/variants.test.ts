import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { seededRandom } from '../../src/dsp/random';
import { indexOfLargest } from '../../src/dsp/statistics';
import { analyse, analyseUneven } from '../../src/library';
import { lombScargleFrame } from '../../src/transform/variants/lomb-scargle';
import { radiusOf, runningMedian } from '../../src/transform/variants/smoothers';
import { noise, snrDb, sum } from '../support/signals';
import { fixed, MIXTURE, mono } from './analysis-cases';

const SIZE = 256;
const SLOT = { size: SIZE, passes: 1, startSample: 20000, endSample: 20001 };
const weighted = (weights) => (values) =>
  values.reduce((total, value, n) => total + value * weights[n], 0);

test.each([
  ['average', weighted([1, 1, 1, 1, 1])],
  // From Savitzky and Golay's table.
  ['savitzky-golay', weighted([-3, 12, 17, 12, -3])],
  ['median', (values) => values.toSorted((a, b) => a - b)[2]],
])('%s is that smoother over five bins of a plain DFT', async (smoother, smooth) => {
  expect(radiusOf(SIZE, 0.18)).toBe(2);
  const part = (wave) => (bin) =>
    range(SIZE).reduce((total, n) => {
      const lag = n - SIZE / 2;
      return (
        total +
        MIXTURE[20000 + lag] *
          Math.cos((Math.PI * lag) / SIZE) ** 2 *
          wave((2 * Math.PI * bin * lag) / SIZE)
      );
    }, 0);
  const expected = range(SIZE / 2 + 1).map((bin) =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) => smooth(range(5).map((n) => part(wave)(bin + n - 2)))),
    ),
  );
  const { magnitudes } = await analyse(mono(MIXTURE), { ...SLOT, coupling: fixed(0.18), smoother });
  const scale = Math.max(...magnitudes) / Math.max(...expected);
  expect(
    snrDb(
      expected.map((value) => scale * value),
      magnitudes,
    ),
  ).toBeGreaterThan(100);
});

test('a running median is the median of each stretch', () =>
  fc.assert(
    fc.property(
      fc.array(fc.nat(5), { minLength: 32, maxLength: 32 }),
      fc.nat(7),
      (values, radius) => {
        const expected = values.map(
          (_, at) =>
            range(2 * radius + 1)
              .map((n) => values[(at + 32 + 2 * (n - radius)) % 32])
              .sort()[radius],
        );
        expect([...runningMedian(Float64Array.from(values), radius)]).toEqual(expected);
      },
    ),
  ));

test('I/Q tells a negative frequency from a positive one, and with Q silent is half the real picture', async () => {
  const [i, q] = [Math.cos, Math.sin].map((wave) =>
    Float32Array.from({ length: 30000 }, (_, n) => wave((-2 * Math.PI * 20 * n) / SIZE)),
  );
  const options = { ...SLOT, endSample: 24000, columns: 1, coupling: fixed(0), iq: true };
  const { magnitudes, bins } = await analyse(recordingOf([i, q], 44100), options);
  expect([bins, indexOfLargest(magnitudes)]).toEqual([SIZE + 1, SIZE / 2 - 20]);
  expect(magnitudes[SIZE / 2 - 20]).toBeCloseTo(1, 4);
  expect(magnitudes[SIZE / 2 + 20]).toBeLessThan(1e-6);

  const slot = { ...SLOT, coupling: fixed(0.6) };
  const twoSided = await analyse(recordingOf([MIXTURE, MIXTURE.map(() => 0)], 44100), {
    ...slot,
    iq: true,
  });
  const real = (await analyse(mono(MIXTURE), slot)).magnitudes.map((value) => value / 2);
  expect(snrDb(real, twoSided.magnitudes.subarray(SIZE / 2))).toBeGreaterThan(80);
  await expect(analyse(mono(MIXTURE), options)).rejects.toThrow('two channels');
});

test('Lomb–Scargle gives even samples back, and finds when a tone sounds in uneven ones', async () => {
  const values = sum(noise(SIZE), new Float32Array(SIZE).fill(0.3));
  const even = { times: range(SIZE).map((n) => 5 + n / 2), values, start: 5, duration: SIZE / 2 };
  expect(snrDb(values, lombScargleFrame(even, SIZE))).toBeGreaterThan(120);

  const times = range(3000).map(seededRandom(1));
  const wave = times.map((time) => Math.cos(2 * Math.PI * (time < 0.5 ? 30 : 90) * time));
  const uneven = { times, values: wave, start: 0, duration: 1 };
  const { magnitudes, bins } = await analyseUneven(uneven, { size: SIZE, coupling: fixed(0.3) });
  const loudestIn = (column) =>
    indexOfLargest(magnitudes.subarray(column * bins, (column + 1) * bins));
  expect([64, 192].map(loudestIn)).toEqual([30, 90]);
  await expect(analyseUneven({ ...uneven, values: [1, 2] })).rejects.toThrow('one time for each');
});
