import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { regionOperation } from '../../src/edit/operation';
import { repair } from '../../src/library';
import { detectDefects } from '../../src/restore/detect';
import { addClick, music } from '../support/discs';
import { box, changedSamples, edited, RATE, regionOf } from '../support/regions';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const clean = music(2);
const found = (samples, rate = RATE) => detectDefects(recordingOf([samples], rate));
const spansOf = (events) => events.map((one) => [one.kind, one.startSample, one.endSample]);
const rounded = (samples) => samples.map((value) => Math.round(value * 32768) / 32768);

async function repaired(samples, events, rate = RATE) {
  return (await repair(recordingOf([samples], rate), events)).read(0, 0, samples.length);
}

test.each([8000, 44100, 96000])(
  'dropouts are found to the sample and filled at %i Hz',
  async (rate) => {
    const whole = music(2, rate);
    const holes = [0.001, 0.003, 0.006, 0.012].map((seconds, index) => {
      const start = Math.round((0.4 + 0.31 * index) * rate);
      return ['dropout', start, start + Math.round(seconds * rate)] as const;
    });
    const holed = holes.reduce(
      (samples, [, start, end]) => samples.fill(0, start, end),
      whole.slice(),
    );
    const { events } = await found(holed, rate);
    expect(spansOf(events)).toEqual(holes);
    const result = await repaired(holed, events, rate);
    expect(snrDb(whole, result) - snrDb(whole, holed)).toBeGreaterThan(20);
    const isInHole = (n) => holes.some(([, start, end]) => n >= start && n < end);
    expect(changedSamples(holed, result).filter((n) => !isInHole(n))).toEqual([]);
  },
);

test.each([
  ['a held value', clean.slice().fill(clean[30000], 30000, 30200)],
  ['zeros under dither', rounded(sum(clean.slice().fill(0, 30000, 30200), noise(2 * RATE, 1e-5)))],
])('%s is a dropout', async (_, samples) => {
  expect(spansOf((await found(samples)).events)).toEqual([['dropout', 30000, 30200]]);
});

describe('real silence stays:', () => {
  const gate = (n) => Math.min(1, Math.max(0, (Math.abs(n - 30000) - 400) / 200)) ** 2;
  test.each([
    ['before and after the sound', clean.slice().fill(0, 0, 500).fill(0, -500)],
    ['between two fades', clean.map((value, n) => value * gate(n))],
    ['the rounded crests of a quiet bass note', rounded(tone(30, RATE, RATE, 0.01))],
    ['the floor of a square wave', clean.map((_, n) => (n % 400 < 200 ? 0.3 : 0))],
  ])('%s', async (_, samples) => {
    const { events } = await found(samples);
    expect(events.filter(({ kind }) => kind === 'dropout')).toEqual([]);
  });
});

test('a gap too long to fill is listed, and is no event', async () => {
  const { events, unrepairable } = await found(clean.slice().fill(0, 42000, 48000));
  expect(events).toEqual([]);
  expect(spansOf(unrepairable)).toEqual([['gap', 42000, 48000]]);
});

test('clipping is listed and not taken for clicks, but a pop that hits the ceiling is one', async () => {
  const loud = addClick(
    clean.map((value) => 7 * value),
    RATE,
    26000,
    9,
  );
  const { events, unrepairable } = await found(loud.map((x) => Math.max(-1, Math.min(1, x))));
  expect(events.map(({ startSample }) => startSample / 1000)).toEqual([expect.closeTo(26, 0)]);
  expect(unrepairable.map(({ kind }) => kind)).toEqual(['clipping']);
  expect((await found(rounded(tone(50, RATE, RATE, 0.9)))).unrepairable).toEqual([]);
});

describe('the background goes on through', () => {
  const hiss = noise(2 * RATE, 0.01);
  const levelErrorDb = (result, start, end) =>
    Math.abs(
      10 * Math.log10(energy(result.subarray(start, end)) / energy(hiss.subarray(start, end))),
    );

  test.each([20, 80])('a heal of %i ms', async (ms) => {
    const end = RATE + (ms * RATE) / 1000;
    const shape = { sampleRate: RATE, channelCount: 1, frameCount: hiss.length };
    const heal = regionOperation({ kind: 'heal' }, regionOf(box(RATE, end)), shape);
    expect(levelErrorDb(await edited(hiss, [heal]), RATE, end)).toBeLessThan(1.5);
  });

  test.each([
    ['dropout', new Float32Array(900)],
    ['burst', noise(400, 0.5, 7)],
  ])('a repaired %s', async (_, damage) => {
    const samples = hiss.slice();
    samples.set(damage, RATE);
    const result = await repaired(samples, (await found(samples)).events);
    expect(levelErrorDb(result, RATE, RATE + damage.length)).toBeLessThan(2);
  });
});
