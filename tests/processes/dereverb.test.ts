import { expect, test } from 'vitest';
import { recordingOf, wholeSpan } from '../../src/audio/recording';
import { assessReverb } from '../../src/processes/dereverb/assess';
import { processed } from '../support/processes';
import { inRoom, speech } from '../support/rooms';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const RATE = 8000;
const dry = speech(14, RATE, 2);

function assess(samples) {
  const recording = recordingOf([samples], RATE);
  return assessReverb(recording, wholeSpan(recording), [0], {});
}

test.each([0.6, 0.9])('a decay of %f s is measured', async (seconds) => {
  const { isPresent, decaySeconds } = await assess(inRoom(dry, RATE, seconds).wet);
  expect(isPresent).toBe(true);
  expect(Math.abs(decaySeconds / seconds - 1)).toBeLessThan(0.2);
});

test('the tail is shortened, and by more with two microphones', async () => {
  const [left, right] = [1, 2].map((seed) => inRoom(dry, RATE, 0.7, seed));
  const gainWith = async (channels) =>
    snrDb(left.early, (await processed('dereverb', channels, RATE))[0]) -
    snrDb(left.early, left.wet);
  const alone = await gainWith([left.wet]);
  expect(alone).toBeGreaterThan(3.5);
  expect(await gainWith([left.wet, right.wet])).toBeGreaterThan(alone + 0.5);
});

test('dry speech is left exactly as it is, and the report says so', async () => {
  const result = await processed('dereverb', [dry], RATE);
  expect(snrDb(dry, result[0])).toBe(Infinity);
  expect(result.report.join()).toContain('which is dry');
  expect((await assess(dry)).isPresent).toBe(false);
});

test('a held note, which predicts itself, survives', async () => {
  const note = tone(440, 6 * RATE, RATE);
  const [result] = await processed('dereverb', [note], RATE, { decay: 0.5 });
  expect(energy(result) / energy(note)).toBeGreaterThan(0.35);
});

test('held notes in a hall are not a fault', async () => {
  const notes = sum(
    ...[1, 2, 3, 5, 8].map((partial) =>
      tone(0, 8 * RATE).map((_, n) => {
        const hz = partial * [262, 330, 392, 294, 349][Math.floor(n / RATE) % 5];
        return n % RATE < 0.6 * RATE ? 0.05 * Math.sin((2 * Math.PI * hz * n) / RATE) : 0;
      }),
    ),
  );
  const { isPresent, decaySeconds } = await assess(inRoom(notes, RATE, 0.9).wet);
  expect(decaySeconds).toBeGreaterThan(0.5);
  expect(isPresent).toBe(false);
});

test('strokes of noise in a hall are not taken for speech', async () => {
  const strokes = noise(12 * RATE, 0.1).map((value, n) =>
    n % (0.45 * RATE) < 0.1 * RATE ? value : 0,
  );
  const { isPresent, decaySeconds } = await assess(inRoom(strokes, RATE, 0.7).wet);
  expect(decaySeconds).toBeGreaterThan(0.5);
  expect(isPresent).toBe(false);
});
