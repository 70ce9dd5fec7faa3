import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { resampled } from '../../src/audio/resampled';
import { energy, noise, snrDb, tone } from '../support/signals';

const SECONDS = 0.3;

async function converted(hz, from, to) {
  const output = resampled(recordingOf([tone(hz, SECONDS * from, from)], from), to);
  expect(output.frameCount).toBe(Math.round(Math.floor(SECONDS * from) * (to / from)));
  const [start, end] = [0.1 * to, 0.2 * to].map(Math.round);
  const expected = tone(hz, end, to).subarray(start);
  return { expected, actual: await output.read(0, start, end - start) };
}

test.each([
  [44100, 48000],
  [48000, 44100],
  [96000, 44100],
  [8000, 192000],
  [384000, 8000],
  [44100, 44101],
])('tones keep their level and phase from %i Hz to %i Hz', async (from, to) => {
  for (const share of [0.02, 0.5, 0.91]) {
    const { expected, actual } = await converted((share * Math.min(from, to)) / 2, from, to);
    expect(snrDb(expected, actual)).toBeGreaterThan(120);
  }
});

test.each([22060, 23000, 30000, 47000])('%i Hz does not alias into 44.1 kHz', async (hz) => {
  const { actual } = await converted(hz, 96000, 44100);
  expect(10 * Math.log10(energy(actual) / energy(tone(1000, actual.length)))).toBeLessThan(-130);
});

test('a sample is the same however it is read, and zero beyond the ends', async () => {
  const output = resampled(recordingOf([noise(3000)], 44100), 32000);
  const whole = await output.read(0, -500, 6000);
  expect(energy(whole.subarray(0, 500)) + energy(whole.subarray(500 + output.frameCount))).toBe(0);
  await fc.assert(
    fc.asyncProperty(fc.nat(3000), fc.nat(3000), async (start, length) => {
      expect(await output.read(0, start - 500, length)).toEqual(whole.slice(start, start + length));
    }),
    { numRuns: 25 },
  );
});
