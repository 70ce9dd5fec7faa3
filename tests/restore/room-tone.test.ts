import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { meanSquare, powerToDb } from '../../src/dsp/statistics';
import { roomToneAround } from '../../src/restore/room-tone/measure';
import { roomToneNoise } from '../../src/restore/room-tone/noise';
import { noise, sum, tone } from '../support/signals';

const around = (samples: Float32Array, rate: number, at: number) =>
  roomToneAround(recordingOf([samples], rate), 0, { startSample: at, endSample: at });

const steps = (samples: Float32Array) => samples.subarray(1).map((value, n) => value - samples[n]);

test.each([8000, 44100, 192000])(
  'room tone has the level and colour of the background behind a voice, at %i Hz',
  async (rate) => {
    const hiss = noise(2 * rate, 0.01);
    for (let n = 1; n < hiss.length; n++) hiss[n] += 0.9 * hiss[n - 1];
    const syllables = tone(300, 2 * rate, rate, 0.5).map(
      (value, n) => value * Math.max(0, Math.sin((5 * Math.PI * n) / rate)) ** 2,
    );
    const found = await around(sum(hiss, syllables), rate, rate);
    const made = roomToneNoise(found, rate, { startSample: 0, endSample: 2 * rate }, 1);
    expect(Math.abs(powerToDb(meanSquare(made) / meanSquare(hiss)))).toBeLessThan(1.5);
    expect(Math.abs(powerToDb(meanSquare(steps(made)) / meanSquare(steps(hiss))))).toBeLessThan(1);
  },
);

test('a sample of room tone is the same whatever span it is made in', async () => {
  const found = await around(noise(8000), 8000, 0);
  const made = (startSample: number, endSample: number, seed = 7) =>
    roomToneNoise(found, 8000, { startSample, endSample }, seed);
  const whole = made(-1000, 3000);
  fc.assert(
    fc.property(fc.nat(2000), fc.nat(2000), (from, length) => {
      expect(made(from - 1000, from - 1000 + length)).toEqual(whole.slice(from, from + length));
    }),
    { numRuns: 20 },
  );
  expect(made(-1000, 3000, 8)).not.toEqual(whole);
});

test.each([0, 3, 8000])('the room tone of %i samples of silence is silence', async (length) => {
  const found = await around(new Float32Array(length), 8000, 0);
  expect(meanSquare(roomToneNoise(found, 8000, { startSample: 0, endSample: 900 }, 1))).toBe(0);
});
