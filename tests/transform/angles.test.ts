import { expect, test } from 'vitest';
import { indexOfLargest } from '../../src/dsp/statistics';
import { analyse } from '../../src/library';
import { ADAPTIVE_RULES } from '../../src/transform/analysis';
import { energy, tone } from '../support/signals';
import { adaptive, fixed, MIXTURE, mono } from './analysis-cases';

const [HZ, RATE, SIZE, BINS] = [1234.5, 44100, 1024, 513];
const BIN = Math.round((HZ * SIZE) / RATE);
const sine = mono(tone(HZ, 60000));
const COUPLINGS = [fixed(0), fixed(0.4), ...ADAPTIVE_RULES.map((rule) => adaptive(rule))];

function eightColumns(recording, samplesPerColumn, options) {
  const span = { startSample: 20000, endSample: 20000 + 8 * samplesPerColumn };
  return analyse(recording, { size: SIZE, columns: 8, ...span, ...options });
}

test.each(COUPLINGS)('a sine has its own phase and frequency under %j', async (coupling) => {
  for (const zoom of [1, 64, 256]) {
    const { phases } = await eightColumns(sine, zoom, { coupling, quantity: 'phase' });
    const { frequencies } = await eightColumns(sine, zoom, { coupling, quantity: 'frequency' });
    for (let column = 0; column < 8; column++) {
      const sample = 20000 + column * zoom + (zoom >> 1);
      const error = phases[column * BINS + BIN] - (2 * Math.PI * HZ * sample) / RATE + Math.PI / 2;
      expect(Math.abs(2 * Math.sin(error / 2))).toBeLessThan(0.01);
      expect(Math.abs(frequencies[column * BINS + BIN] - HZ)).toBeLessThan(
        coupling.rule === 'max' ? 5 : 0.5,
      );
    }
  }
});

test('the frequency follows a vibrato, and a long column has a steady sine’s', async () => {
  const phaseAt = (n) =>
    (2 * Math.PI * 3000 * n) / RATE + 10 * Math.sin((2 * Math.PI * 6 * n) / RATE);
  const voice = mono(Float32Array.from({ length: 40000 }, (_, n) => Math.sin(phaseAt(n))));
  for (const startSample of [15000, 16000, 17000, 18000]) {
    const options = {
      size: SIZE,
      coupling: fixed(0.5),
      quantity: 'frequency',
      startSample,
      endSample: startSample + 1,
    };
    const { magnitudes, frequencies } = await analyse(voice, options);
    const expected = 3000 + 60 * Math.cos((2 * Math.PI * 6 * startSample) / RATE);
    expect(Math.abs(frequencies[indexOfLargest(magnitudes)] - expected)).toBeLessThan(0.2);
  }
  const { frequencies } = await eightColumns(sine, 2048, { quantity: 'frequency' });
  expect(frequencies[BIN]).toBeCloseTo(HZ, 1);
});

test.each([fixed(0), fixed(0.5), adaptive('sparse')])(
  'sharpening under %j keeps the power, and puts a sine in one bin',
  async (coupling) => {
    for (const zoom of [1, 128, 2048]) {
      const [plain, sharp] = await Promise.all(
        [false, true].map((sharpen) => eightColumns(mono(MIXTURE), zoom, { coupling, sharpen })),
      );
      expect(energy(sharp.magnitudes) / energy(plain.magnitudes)).toBeCloseTo(1, 4);
      const column = (
        await eightColumns(sine, zoom, { coupling, sharpen: true })
      ).magnitudes.subarray(0, BINS);
      // The far skirts of a smoothed window stay where they are.
      expect(column[BIN] ** 2 / energy(column)).toBeGreaterThan(coupling.lambda > 0 ? 0.9 : 0.95);
    }
  },
);

test('sharpening leaves a click as it is', async () => {
  const click = mono(new Float32Array(40000).map((_, n) => Number(n === 20003)));
  const [plain, sharp] = await Promise.all(
    [false, true].map((sharpen) => eightColumns(click, 1, { coupling: fixed(0.8), sharpen })),
  );
  for (let cell = 100; cell < 8 * BINS; cell += BINS)
    expect(sharp.magnitudes[cell] / plain.magnitudes[cell]).toBeCloseTo(1, 3);
});

test('refuses what has no meaning', async () => {
  await expect(eightColumns(sine, 400, { quantity: 'phase' })).rejects.toThrow('over 341 samples');
  await expect(eightColumns(sine, 1, { quantity: 'phase', sharpen: true })).rejects.toThrow(
    'Only the magnitude',
  );
});
