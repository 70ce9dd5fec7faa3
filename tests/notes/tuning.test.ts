import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { noteToHz } from '../../src/core/pitch';
import { estimateTuning, parseTuning } from '../../src/notes/tuning';
import { noise, sum, tone } from '../support/signals';

const RATE = 11025;

/** Notes of seven harmonics each, some of which lie off the tempered scale, over hiss. */
function melody(tuningHz) {
  const samples = noise(6 * RATE, 0.02);
  [57, 60, 64, 62, 55, 67].forEach((note, second) => {
    const hz = noteToHz(note, tuningHz);
    const partials = [1, 2, 3, 4, 5, 6, 7].map((number) =>
      tone(number * hz, RATE, RATE, 0.2 / number),
    );
    sum(...partials).forEach((value, n) => (samples[second * RATE + n] += value));
  });
  return samples;
}

test.each([428, 435, 440, 446.5, 452])('it finds A4 = %f Hz within 2 cents', async (tuningHz) => {
  const estimate = await estimateTuning(recordingOf([melody(tuningHz)], RATE));
  expect(Math.abs(1200 * Math.log2(estimate / tuningHz))).toBeLessThan(2);
});

test.each([
  ['noise', noise(6 * RATE)],
  ['silence', new Float32Array(RATE)],
])('%s has no tuning', async (_, samples) => {
  await expect(estimateTuning(recordingOf([samples], RATE))).rejects.toThrow(
    /too few steady notes/,
  );
});

test('a typed tuning must be near 440 Hz', () => {
  expect(parseTuning('415,3 Hz')).toBe(415.3);
  expect(() => parseTuning('44100')).toThrow(/from 390 to 495 Hz/);
});
