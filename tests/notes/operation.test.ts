import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { noteToHz } from '../../src/core/pitch';
import { applyOperations } from '../../src/library';
import { notesKind } from '../../src/notes/operation';
import { noise, snrDb, sum, tone } from '../support/signals';
import { amplitudeAt, chord } from './measures';

const RATE = 8000;
const A4 = 69;

function operationOf(notes, more = {}) {
  const defaults = { basis: 'fast', tuningHz: 440, channels: [0], harmonics: 1, solo: false };
  return { kind: 'notes', ...defaults, notes, ...more };
}

const run = (note, startSample, endSample, gain = 0) => ({ note, startSample, endSample, gain });

async function applied(channels, operation, job = {}) {
  const source = recordingOf(channels, RATE);
  notesKind.check(v.parse(notesKind.schema, operation), source);
  const edited = await applyOperations(source, [operation], job);
  return Promise.all(channels.map((samples, channel) => edited.read(channel, 0, samples.length)));
}

describe('between its two neighbours', () => {
  const length = 4 * RATE;
  const [own, beside] = [chord([A4], length, RATE), chord([A4 - 1, A4 + 1], length, RATE)];
  const edited = async (gain, more) =>
    (await applied([sum(own, beside)], operationOf([run(A4, 0, length, gain)], more)))[0];

  test('a note is muted', async () => {
    expect(snrDb(beside, await edited(0))).toBeGreaterThan(70);
  });

  test('a note is soloed', async () => {
    expect(snrDb(own, await edited(1, { solo: true }))).toBeGreaterThan(70);
  });

  test('a note is lifted', async () => {
    expect(snrDb(sum(own, own, own, beside), await edited(3))).toBeGreaterThan(70);
  });
});

test('the published basis mutes a note between its neighbours', async () => {
  const beside = chord([92, 94], 1600, RATE);
  const operation = operationOf([run(93, 0, 1600)], { basis: 'published' });
  const [muted] = await applied([sum(beside, chord([93], 1600, RATE))], operation);
  expect(snrDb(beside, muted)).toBeGreaterThan(20);
});

test('a note falls silent over its span and sounds on either side', async () => {
  const steady = tone(440, 3 * RATE, RATE);
  const [muted] = await applied([steady], operationOf([run(A4, RATE, 2 * RATE)]));
  const levelAt = (seconds) =>
    amplitudeAt(muted.subarray((seconds - 0.02) * RATE, (seconds + 0.02) * RATE), 440, RATE) / 0.2;
  for (const seconds of [1.1, 1.5, 1.9]) expect(levelAt(seconds)).toBeLessThan(0.02);
  for (const seconds of [0.9, 2.1]) expect(levelAt(seconds)).toBeCloseTo(1, 1);
});

test('harmonics go with their note, and what lies between them stays', async () => {
  const partials = [1, 2, 3, 4, 5, 6, 7, 8, 9, 2.5].map((number) => 110 * number);
  const signal = sum(...partials.map((hz) => tone(hz, 4 * RATE, RATE, 0.1)));
  const [muted] = await applied([signal], operationOf([run(45, 0, 4 * RATE)], { harmonics: 8 }));
  const levels = partials.map((hz) => amplitudeAt(muted, hz, RATE) / 0.1);
  expect(levels).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 1, 1].map((level) => expect.closeTo(level, 2)));
});

test.each([false, true])('blocks join without a seam (solo: %s)', async (solo) => {
  const length = 800_000;
  const [own, beside] = [tone(440, length, RATE), tone(noteToHz(A4 + 1), length, RATE)];
  const operation = operationOf([run(A4, 0, length, solo ? 1 : 0)], { solo });
  const [edited] = await applied([sum(own, beside)], operation);
  const expected = solo ? own : beside;
  let worst = 0;
  for (let n = RATE; n < length - RATE; n++)
    worst = Math.max(worst, Math.abs(edited[n] - expected[n]));
  expect(worst).toBeLessThan(0.2e-3);
});

test('all beyond 8 tiles from the spans, and every other channel, is bit-identical', async () => {
  const channels = [noise(30_000, 0.1, 1), noise(30_000, 0.1, 2)];
  const runs = fc
    .tuple(fc.integer({ min: 50, max: 106 }), fc.nat(25_000), fc.integer({ min: 1, max: 5000 }))
    .map(([note, start, length]) => run(note, start, start + length));
  const property = fc.asyncProperty(
    fc.array(runs, { minLength: 1, maxLength: 3 }),
    async (notes) => {
      const [left, right] = await applied(channels, operationOf(notes, { channels: [1] }));
      const lowest = Math.min(...notes.map(({ note }) => note));
      const margin =
        1 + RATE * Math.max(0.04, 4 / (noteToHz(lowest + 0.5) - noteToHz(lowest - 0.5)));
      const isNear = (n) =>
        notes.some((at) => n >= at.startSample - margin && n < at.endSample + margin);
      expect(snrDb(channels[0], left)).toBe(Infinity);
      expect(right.findIndex((value, n) => value !== channels[1][n] && !isNear(n))).toBe(-1);
      expect(snrDb(channels[1], right)).toBeLessThan(Infinity);
    },
  );
  await fc.assert(property, { numRuns: 15 });
});

test('an edit reads only its reach, however long the recording', async () => {
  const reads = [];
  const read = async (_, start, length) => (reads.push([start, start + length]), noise(length));
  const hour = { sampleRate: RATE, channelCount: 1, frameCount: 3600 * RATE, read };
  const operation = operationOf([run(A4, 1800 * RATE, 1801 * RATE)]);
  await applyOperations(hour, [operation]);
  const [first, end] = [Math.min(...reads.flat()), Math.max(...reads.flat())];
  expect(first).toBeLessThan(1800 * RATE);
  expect(end - first).toBeLessThan(2 * RATE);
});

test('a cancelled edit stops', async () => {
  const operation = operationOf([run(A4, 0, 100)]);
  await expect(applied([noise(RATE)], operation, { signal: AbortSignal.abort() })).rejects.toThrow(
    /abort/,
  );
});

test.each([
  [operationOf([run(108, 0, 100)]), /C8 .* above the Nyquist frequency, 4 kHz.* B7/],
  [operationOf([run(20, 0, 100)]), /start at A0/],
  [operationOf([run(A4, 0, 99_999)]), /past the recording/],
  [operationOf([run(A4, 0, 100)], { channels: [1] }), /channel/],
  [operationOf([run(A4, 0, 20_000)], { basis: 'published' }), /use the fast basis/],
  [operationOf([run(40, 0, 9), run(90, 0, 9)], { basis: 'published' }), /three octaves/],
])('an edit that does not fit is refused (%#)', (operation, message) => {
  const shape = { sampleRate: RATE, channelCount: 1, frameCount: 20_000 };
  expect(() => notesKind.check(operation, shape)).toThrow(message);
});

test.each([
  [operationOf([run(A4, 0, 1), run(70, 0, 1), run(60, 0, 1)]), 'Mute C4, A4..A♯4'],
  [operationOf([run(A4, 0, 1, 1)], { solo: true, harmonics: 8 }), 'Solo A4 with harmonics'],
  [operationOf([run(A4, 0, 1, 0.5)]), 'Lower A4 by 6 dB'],
])('the history names the edit (%#)', (operation, words) => {
  expect(notesKind.describe(operation)).toBe(words);
});
