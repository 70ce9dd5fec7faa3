import { describe, expect, test } from 'vitest';
import { Fft } from '../../src/dsp/fft';
import { regionOperation } from '../../src/edit/operation';
import { box, changedSamples, edited, RATE, regionOf, stroke } from '../support/regions';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const LENGTH = 2 * RATE;

/** A held chord with overtones and a little vibrato, over hiss. */
const music = noise(LENGTH, 0.001).map((hiss, n) => {
  const seconds = (n + 3 * Math.sin((2 * Math.PI * 5 * n) / RATE)) / RATE;
  let sample = hiss;
  for (const hz of [196, 246.9, 293.7]) {
    for (let h = 1; h <= 8; h++)
      sample += (0.08 / h ** 1.5) * Math.sin(2 * Math.PI * hz * h * seconds + h);
  }
  return sample;
});

function healed(samples, ...shapes) {
  const shape = { sampleRate: RATE, channelCount: 1, frameCount: samples.length };
  return edited(samples, [regionOperation({ kind: 'heal' }, regionOf(...shapes), shape)]);
}

function withBursts(samples, ...spans) {
  const damaged = samples.slice();
  for (const [start, end] of spans) damaged.set(noise(end - start, 0.4, 9), start);
  return damaged;
}

const snrWithin = (start, end, y) => snrDb(music.subarray(start, end), y.subarray(start, end));
const db = (ratio) => 10 * Math.log10(ratio);

function bandEnergy(samples, isInBand) {
  const padded = new Float64Array(65536);
  padded.set(samples);
  const spectrum = Fft.ofSize(65536).forwardReal(padded);
  return energy(spectrum.filter((_, at) => isInBand(((at >> 1) * RATE) / 65536))) / 32768;
}

describe('a burst of noise is replaced, and nothing else changes', () => {
  test.each([
    ['one sample', 40000, 40001, 25],
    ['2 ms', 40000, 40088, 33],
    ['20 ms', 40000, 40882, 28],
    ['80 ms', 40000, 43528, 18],
    ['the first 2 ms', 0, 88, 22],
    ['2 ms close to the start', 150, 238, 25],
    ['the last 20 ms', LENGTH - 882, LENGTH, 18],
    ['the first 200 ms', 0, 8820, 6],
    ['200 ms', 40000, 48820, 6],
  ])('%s', async (_, start, end, leastSnrDb) => {
    const damaged = withBursts(music, [start, end]);
    const y = await healed(damaged, box(start, end));
    expect(snrWithin(start, end, y)).toBeGreaterThan(leastSnrDb);
    const changed = changedSamples(damaged, y);
    expect([changed[0], changed.at(-1)]).toEqual([start, end - 1]);
  });
});

test('neighbouring gaps do not spoil each other', async () => {
  const spans = [
    [40000, 40060],
    [40070, 40100],
    [40300, 40400],
  ];
  const damaged = withBursts(music, ...spans);
  const y = await healed(damaged, ...spans.map(([start, end]) => box(start, end)));
  expect(snrWithin(40000, 40400, y)).toBeGreaterThan(30);
  expect(changedSamples(damaged, y)).toHaveLength(190);
});

test('a brush takes a click out', async () => {
  const line = stroke(
    [
      [40010, 0],
      [40010, 22050],
    ],
    30,
    1000,
  );
  const y = await healed(withBursts(music, [40000, 40020]), line);
  expect(snrWithin(39980, 40040, y)).toBeGreaterThan(30);
});

test.each([88, 8820])('a gap of %i samples in silence becomes silent', async (length) => {
  const y = await healed(
    withBursts(new Float32Array(30000), [9000, 9000 + length]),
    box(9000, 9000 + length),
  );
  expect(energy(y)).toBeLessThan(1e-20);
});

test.each([3, 500, 5000])('half of %i samples can be healed, but not all', async (length) => {
  const x = tone(1000, length).map((value) => value + 0.1);
  const half = await healed(x, box(length >> 1, length));
  expect(half.every((value) => Math.abs(value) < 0.5)).toBe(true);
  await expect(healed(x, box(0, length))).rejects.toThrow(/sound before and after it/);
});

test('a pure tone, whose model is singular, is carried through', async () => {
  const x = tone(441, 30000);
  const y = await healed(withBursts(x, [15000, 17000]), box(15000, 17000));
  expect(snrDb(x.subarray(15000, 17000), y.subarray(15000, 17000))).toBeGreaterThan(50);
});

test('a sweep, whose model swings wildly, stays in bounds', async () => {
  const sweep = new Float32Array(20000).map((_, n) => 0.2 * Math.sin(1e-5 * n * n));
  expect(Math.max(...(await healed(sweep, box(300, 3000))).map(Math.abs))).toBeLessThan(0.3);
});

test('a 1.5 kHz whistle of 60 ms falls by 25 dB, and the rest of the spectrum stays', async () => {
  const [start, length] = [40000, 2646];
  const whistle = tone(1500, length).map(
    (value, n) => value * Math.sin((Math.PI * n) / length) ** 2,
  );
  const damaged = music.map((value, n) => value + (whistle[n - start] ?? 0));
  const y = await healed(damaged, box(start, start + length, 1400, 1600));
  const less = (other) => y.map((value, n) => value - other[n]).subarray(start, start + length);
  expect(db(energy(whistle) / energy(less(music)))).toBeGreaterThan(25);
  const spill = bandEnergy(less(damaged), (hz) => hz < 1300 || hz > 1700);
  expect(db(spill / energy(music.subarray(start, start + length)))).toBeLessThan(-50);
});

describe('over a whole second', () => {
  const [start, end] = [22050, 66150];
  const levelErrorDb = (y, lowHz, highHz) => {
    const level = (x) =>
      bandEnergy(x.subarray(start + 11025, end - 11025), (hz) => hz >= lowHz && hz < highHz);
    return Math.abs(db(level(y) / level(music)));
  };

  test.each([
    ['a cough', (x) => sum(x, noise(x.length, 0.3, 5))],
    ['a dropout', (x) => x.fill(0)],
  ])('%s takes the level of its surroundings in every band', async (_, spoil) => {
    const damaged = music.slice();
    damaged.set(spoil(music.slice(start, end)), start);
    const y = await healed(damaged, box(start, end));
    for (const [lowHz, highHz] of [
      [100, 500],
      [500, 2500],
      [2500, 20000],
    ]) {
      expect(levelErrorDb(y, lowHz, highHz)).toBeLessThan(5);
    }
  });

  test('sound that was not damaged is mostly kept', async () => {
    expect(snrWithin(start, end, await healed(music, box(start, end)))).toBeGreaterThan(8);
  });
});

test('a stretch of over ten seconds is refused', async () => {
  await expect(healed(new Float32Array(11 * RATE), box(0, 11 * RATE))).rejects.toThrow(
    /up to 10 s/,
  );
});
