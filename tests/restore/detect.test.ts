import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { detect } from '../../src/library';
import { detectDefects } from '../../src/restore/detect';
import { addClick, addDrumStroke, damaged, music } from '../support/discs';
import { sum, tone } from '../support/signals';

const RATE = 44100;
const clean = music(3);
const found = (channels, rate = RATE, options = {}) => detect(recordingOf(channels, rate), options);

/** Each event as its kind and its start, to the nearest 10 ms. */
const summary = (events, rate = RATE) =>
  events.map(({ kind, startSample }) => [kind, Math.round((100 * startSample) / rate) / 100]);

test.each([8000, 22050, 44100, 96000, 192000])(
  'clicks and pulses are told apart at %i Hz',
  async (rate) => {
    const samples = damaged(music(2, rate), rate, { clicks: [0.4, 1.7], pulses: [0.8] });
    const events = await found([samples], rate);
    expect(summary(events, rate)).toEqual([
      ['click', 0.4],
      ['pulse', 0.8],
      ['click', 1.7],
    ]);
    const [click, pulse] = events;
    expect(click.startSample).toBeLessThanOrEqual(0.4 * rate);
    expect(click.endSample).toBeGreaterThanOrEqual(0.401 * rate);
    expect(click.endSample - click.startSample).toBeLessThan(0.007 * rate);
    expect(pulse.endSample).toBeGreaterThan(0.95 * rate);
  },
);

test('an event names its own channel', async () => {
  const events = await found([clean, damaged(clean, RATE, { clicks: [1] })]);
  expect(events.map(({ channel }) => channel)).toEqual([1]);
});

test('a click is found once wherever it lies, at the ends and between two blocks too', async () => {
  const long = music(13, 8000);
  const blockEnd = 256 * 256 * 2;
  const places = fc.oneof(
    fc.integer({ min: 0, max: long.length - 8 }),
    fc.integer({ min: 0, max: 40 }),
    fc.integer({ min: long.length - 48, max: long.length - 8 }),
  );
  const twice = new Float32Array(2 * long.length).map((_, n) => long[n % long.length]);
  const isFoundIn = (samples) => async (at) => {
    const events = await found([addClick(samples.slice(), 8000, at)], 8000);
    const near = events.filter(({ startSample }) => Math.abs(startSample - at) < 400);
    expect(near).toHaveLength(1);
    expect(near[0].startSample).toBeLessThanOrEqual(at);
    expect(near[0].endSample).toBeGreaterThan(at);
  };
  await fc.assert(fc.asyncProperty(places, isFoundIn(long)), { numRuns: 40 });
  for (let offset = -6; offset <= 6; offset += 2) await isFoundIn(twice)(blockEnd + offset);
});

test('a pulse that starts in another’s tail is an event of its own', async () => {
  const events = await found([damaged(clean, RATE, { pulses: [1, 1.08] })]);
  expect(summary(events)).toEqual([
    ['pulse', 1],
    ['pulse', 1.08],
  ]);
});

test('more sensitivity only adds events', async () => {
  const crackle = fc.array(
    fc.tuple(fc.nat(clean.length - 50), fc.double({ min: -3.5, max: -0.5, noNaN: true })),
    {
      minLength: 20,
      maxLength: 60,
    },
  );
  const sensitivities = fc.tuple(fc.nat(100), fc.nat(100));
  const property = fc.asyncProperty(crackle, sensitivities, async (clicks, pair) => {
    const samples = clean.slice();
    for (const [at, level] of clicks) addClick(samples, RATE, at, 10 ** level);
    const [fewer, more] = await Promise.all(
      pair.toSorted((a, b) => a - b).map((sensitivity) => found([samples], RATE, { sensitivity })),
    );
    expect(more).toEqual(expect.arrayContaining([...fewer]));
  });
  await fc.assert(property, { numRuns: 12 });
});

describe('nothing is found in', () => {
  const rumble = sum(tone(9, clean.length, RATE, 0.12), tone(22, clean.length, RATE, 0.08));
  const drums = [0.3, 0.75, 1.1, 1.32, 2, 2.5].reduce(
    (samples, at) => addDrumStroke(samples, RATE, Math.round(at * RATE)),
    clean.slice(),
  );
  test.each([
    ['clean music', clean],
    ['music over rumble', sum(clean, rumble)],
    ['drums', drums],
    ['a tone that is cut off at both ends', tone(1000, RATE).subarray(11)],
    ['silence', new Float32Array(RATE)],
    ['three samples', Float32Array.of(0, 1, 0)],
  ])('%s', async (_, samples) => expect(await found([samples])).toEqual([]));

  test('and a click over rumble is still no pulse', async () => {
    const events = await found([damaged(sum(clean, rumble), RATE, { clicks: [0.5, 1.5] })]);
    expect(events.map(({ kind }) => kind)).toEqual(['click', 'click']);
  });
});

test('a rate or a setting out of range is refused with the limit', async () => {
  await expect(found([clean], 4000)).rejects.toThrow(/from 8000 to 384000 Hz.*4000 Hz/);
  await expect(found([clean], RATE, { sensitivity: 101 })).rejects.toThrow(/from 0 to 100/);
});

test('a search reports its progress, and stops when cancelled', async () => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0 && controller.abort(new Error('Enough'));
  const long = recordingOf([new Float32Array(40 * RATE)], RATE);
  const job = { signal: controller.signal, onProgress };
  await expect(detectDefects(long, {}, job)).rejects.toThrow('Enough');
});
