// The signals and tolerances are those that EBU Tech 3341 and Tech 3342 describe.
import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { resampled } from '../../src/audio/resampled';
import { measureLevels } from '../../src/levels/measure';
import { kWeighting } from '../../src/levels/weighting';
import { tone } from '../support/signals';

const RATE = 48000;

/** A 1 kHz tone in stretches of `[seconds, dBFS]`. */
function sequence(stretches, rate = RATE) {
  const seconds = stretches.reduce((total, [length]) => total + length, 0);
  const samples = new Float32Array(Math.round(seconds * rate));
  const second = tone(1000, rate, rate, 1);
  let n = 0;
  for (const [length, db] of stretches) {
    const gain = 10 ** (db / 20);
    for (const end = n + Math.round(length * rate); n < end; n++)
      samples[n] = gain * second[n % rate];
  }
  return samples;
}

const inStereo = (samples, rate = RATE) => measureLevels(recordingOf([samples, samples], rate));
const times = (count, stretches) => Array(count).fill(stretches).flat();
const expectWithin = (value, wanted, tolerance) =>
  expect(Math.abs(value - wanted), `${value} for ${wanted}`).toBeLessThanOrEqual(tolerance);

test('the K-weighting at 48 kHz has the coefficients of BS.1770', () => {
  const published = [
    [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
    [1, -2, 1, -1.99004745483398, 0.99007225036621],
  ];
  kWeighting(RATE)
    .flat()
    .forEach((value, at) => expect(value).toBeCloseTo(published.flat()[at], 7));
});

describe('Tech 3341', () => {
  // prettier-ignore
  test.each([
    [1, -23, [[20, -23]]],
    [2, -33, [[20, -33]]],
    [3, -23, [[10, -36], [60, -23], [10, -36]]],
    [4, -23, [[10, -72], [10, -36], [60, -23], [10, -36], [10, -72]]],
    [5, -23, [[20, -26], [20.1, -20], [20, -26]]],
  ])('case %i is %i LUFS', async (_, wanted, stretches) => {
    expectWithin((await inStereo(sequence(stretches))).loudness, wanted, 0.1);
  });

  test('case 6 weights the surrounds, and leaves the LFE out', async () => {
    const [front, centre, surround, lfe] = [-28, -24, -30, -6].map((db) => sequence([[20, db]]));
    for (const [channels, layout] of [
      [[front, front, centre, surround, surround], {}],
      [[front, front, centre, lfe, surround, surround], {}],
      [[front, front, centre, lfe, surround, surround], { mask: 0x60f }],
    ]) {
      const { loudness } = await measureLevels(recordingOf(channels, RATE), { layout });
      expectWithin(loudness, -23, 0.1);
    }
  });

  // prettier-ignore
  test('cases 9 and 10 give the short-term loudness, and 12 and 13 the momentary', async () => {
    expectWithin((await inStereo(sequence(times(5, [[1.34, -20], [1.66, -30]])))).shortTerm, -23, 0.1);
    expectWithin((await inStereo(sequence(times(25, [[0.18, -20], [0.22, -30]])))).momentary, -23, 0.1);
    for (let i = 0; i < 20; i++) {
      const burst = (lead, length) => inStereo(sequence([[lead, -Infinity], [length, -23], [1, -Infinity]]));
      expectWithin((await burst(0.15 * i, 3)).shortTerm, -23, 0.1);
      expectWithin((await burst(0.02 * i, 0.4)).momentary, -23, 0.1);
    }
  });

  const tapered = (samples, length) =>
    samples.map((value, n) => value * Math.min(1, n / length, (samples.length - n) / length));

  test.each([
    [15, 4, 0.5, 0, -6],
    [16, 4, 0.5, 45, -6],
    [17, 6, 0.5, 60, -6],
    [18, 8, 0.5, 67.5, -6],
    [19, 4, 1.41, 45, 3],
  ])('case %i has its true peak', async (_, period, amplitude, degrees, wanted) => {
    const samples = new Float32Array(4800).map(
      (_, n) => amplitude * Math.sin(2 * Math.PI * (n / period + degrees / 360)),
    );
    expectWithin((await inStereo(tapered(samples, 480))).truePeak, wanted, 0.05);
  });

  test.each([20, 21, 22, 23])('case %i finds a single loud period', async (number) => {
    const [start, period] = [24 * 400, 16];
    const fine = new Float32Array(2 * start).map((_, at) => {
      const n = at + number - 20 - start;
      if (n >= 0 && n < period) return Math.sin((2 * Math.PI * n) / period);
      return 0.5 * Math.sin((2 * Math.PI * (n < 0 ? n : n - period)) / 24);
    });
    const recording = resampled(recordingOf([tapered(fine, 1920)], 4 * RATE), RATE);
    expectWithin((await measureLevels(recording)).truePeak, -0.1, 0.3);
  });
});

// prettier-ignore
test.each([
  [1, 10, [-20, -30]],
  [2, 5, [-20, -15]],
  [3, 20, [-40, -20]],
  [4, 15, [-50, -35, -20, -35, -50]],
])('Tech 3342 case %i has a range of %i LU', async (_, wanted, levels) => {
  expectWithin((await inStereo(sequence(levels.map((db) => [20, db])))).range, wanted, 0.1);
});

test.each([11025, 44100, 192000])('loudness is the same at %i Hz', async (rate) => {
  expectWithin((await inStereo(sequence([[2, -23]], rate), rate)).loudness, -23, 0.1);
});

test('a selection is measured alone, and silence has no level', async () => {
  const loud = sequence([[1, 6], [1, -20], [1, 6]]); // prettier-ignore
  const recording = recordingOf([new Float32Array(loud.length), loud], RATE);
  const span = { startSample: 1.2 * RATE, endSample: 1.8 * RATE + 7 };
  const levels = await measureLevels(recording, { span, channels: [1] });
  expectWithin(levels.loudness, -23, 0.1);
  expectWithin(levels.truePeak, -20, 0.02);
  expect(levels.clipped).toBe(0);
  const overs = loud.filter((value) => Math.abs(value) >= 1).length;
  expect((await measureLevels(recording)).clipped).toBe(overs);
  expect(await measureLevels(recording, { channels: [0] })).toMatchObject({
    loudness: -Infinity,
    truePeak: -Infinity,
    range: 0,
  });
});
