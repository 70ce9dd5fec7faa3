import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { peaksIn, spectrumOf } from '../../src/levels/spectrum';
import { noise, sum, tone } from '../support/signals';

const peaksOf = async (samples, rate, length = samples.length) =>
  peaksIn(
    await spectrumOf(recordingOf([samples], rate), {
      span: { startSample: 0, endSample: length },
      channels: [0],
      size: 4096,
    }),
    10,
  );

test('a sine reads its own frequency and level, wherever it lies between bins and however short the span', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1000, max: 7000 }),
      fc.integer({ min: -90, max: 0 }),
      fc.integer({ min: 300, max: 9000 }),
      async (hz, db, length) => {
        const peaks = await peaksOf(tone(hz + 0.3, length, 16000, 10 ** (db / 20)), 16000);
        expect(peaks).toHaveLength(1);
        expect(Math.abs(peaks[0].hz - hz - 0.3)).toBeLessThan(0.05);
        expect(Math.abs(peaks[0].levelDb - db)).toBeLessThan(0.05);
      },
    ),
    { numRuns: 20 },
  ));

test('noise and silence have no tones, and a tone 60 dB under another is found', async () => {
  expect([
    await peaksOf(noise(40_000), 44100),
    await peaksOf(new Float32Array(100), 44100),
  ]).toEqual([[], []]);
  const pair = sum(tone(1000, 20_000, 44100, 0.5), tone(1300, 20_000, 44100, 0.0005));
  expect((await peaksOf(pair, 44100)).map(({ hz }) => Math.round(hz))).toEqual([1000, 1300]);
});
