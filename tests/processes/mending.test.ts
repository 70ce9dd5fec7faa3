import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random';
import { smoothCurve, smoothWalks } from '../../src/processes/dehum/smoothing';
import { processed } from '../support/processes';
import { energy, noise, snrDb, sum, tone } from '../support/signals';
import { clipped, crackle, gainDb, hum, melody, under } from '../support/wear';

const RATE = 16_000;
const music = melody(6, RATE);
const short = music.slice(0, 2 * RATE);

describe.each(['declip', 'declick', 'decrackle', 'dehum'])('%s', (name) => {
  test.each([
    ['clean music', short],
    ['noise', noise(2 * RATE)],
    ['silence', new Float32Array(2 * RATE)],
    ['three samples', Float32Array.of(0.1, -0.2, 0.3)],
  ])('leaves %s as it is', async (_, samples) => {
    const [output] = await processed(name, [samples], RATE);
    expect(snrDb([1, ...samples], [1, ...output])).toBe(Infinity);
  });
});

describe('declip', () => {
  test.each([8000, 192_000])('rebuilds only the clipped samples at %i Hz', async (rate) => {
    const clean = melody(0.5, rate);
    const flat = clipped(clean, -0.1, 0.14);
    const result = await processed('declip', [flat, clean], rate);
    expect(gainDb(clean, flat, result[0])).toBeGreaterThan(12);
    expect(result[0].every((value, n) => value === flat[n] || flat[n] !== clean[n])).toBe(true);
    expect(snrDb(clean, result[1])).toBe(Infinity);
    expect(result.report[0]).toContain('−20.0 dB to −17.1 dB');
  });

  test('finds a level that dither has blurred', async () => {
    const flat = sum(clipped(short, -0.12, 0.12), noise(short.length, 3e-4));
    const [output] = await processed('declip', [flat], RATE);
    expect(gainDb(short, flat, output)).toBeGreaterThan(8);
  });

  test('does not take the crests of a sine for clipping', async () => {
    const { report } = await processed('declip', [tone(441.3, RATE, RATE, 1)], RATE);
    expect(report).toEqual(['No clipping was found.']);
  });
});

describe('declick', () => {
  test('repairs within the selection alone', async () => {
    const ticking = music.slice();
    for (const second of [0.5, 3.5, 5.5]) ticking[second * RATE] += 0.5;
    const result = await processed('declick', [ticking], RATE, {
      startSample: 3 * RATE,
      endSample: 4 * RATE,
    });
    expect(result.report).toEqual(['Found 1 click.']);
    expect(result[0][3.5 * RATE]).toBeCloseTo(music[3.5 * RATE], 2);
    expect(result[0][5.5 * RATE]).toBe(ticking[5.5 * RATE]);
  });
});

describe('decrackle', () => {
  test.each([8000, 44_100, 96_000])('takes off dense ticks at %i Hz', async (rate) => {
    const clean = melody(rate > 50_000 ? 0.7 : 1.5, rate);
    const worn = sum(clean, under(clean, crackle(clean.length, rate), 25));
    const [output] = await processed('decrackle', [worn], rate);
    expect(gainDb(clean, worn, output)).toBeGreaterThan(8);
  });

  test('leaves the pulses of a note', async () => {
    let phase = 0;
    const pulses = short.map((_, n) => {
      phase += (110 + 3 * Math.sin(n / 500)) / RATE;
      return phase >= 1 ? (phase--, 0.2) : 0;
    });
    const note = sum(pulses, noise(short.length, 1e-3));
    const [output] = await processed('decrackle', [note], RATE, { sensitivity: 70 });
    expect(snrDb(note, output)).toBeGreaterThan(30);
  });
});

describe('dehum', () => {
  test.each([
    [8000, 50.2, undefined],
    [RATE, 59.9, [2, 4, 6, 8, 10]],
    [RATE, 46.3, undefined],
    [192_000, 60, undefined],
  ])('at %i Hz, follows hum near %d Hz', async (rate, hz, harmonics) => {
    const clean = melody(rate > RATE ? 3 : 6, rate);
    const worn = sum(clean, under(clean, hum(clean.length, rate, hz, harmonics), 10));
    const result = await processed('dehum', [worn], rate);
    expect(gainDb(clean, worn, result[0])).toBeGreaterThan(20);
    expect(Number(/Hum at ([\d.]+) Hz/.exec(result.report[0])[1])).toBeCloseTo(hz, 0);
  });

  test('takes a whistle that is no harmonic, unless told not to', async () => {
    const worn = sum(
      music,
      under(music, hum(music.length, RATE, 50), 15),
      tone(5321, music.length, RATE, 0.01),
    );
    const [[all], [some]] = await Promise.all(
      [false, true].map((harmonicsOnly) => processed('dehum', [worn], RATE, { harmonicsOnly })),
    );
    expect(gainDb(music, worn, all)).toBeGreaterThan(20);
    expect(
      snrDb(
        tone(5321, music.length, RATE, 0.01),
        some.map((value, n) => value - music[n]),
      ),
    ).toBeGreaterThan(15);
  });

  test('counts no line that noise makes by chance among the high harmonics', async () => {
    const [rate, harmonics] = [44100, [1, 2, 3, 4, 5, 6, 7, 9, 11]];
    const hiss = noise(8 * rate, 0.05);
    const worn = sum(hiss, under(hiss, hum(hiss.length, rate, 50, harmonics), 10));
    const { report } = await processed('dehum', [worn], rate);
    expect(report[0]).toContain(`in ${harmonics.length} lines`);
  });

  test('follows a line on the mains to harmonics that are too faint to find alone', async () => {
    const hiss = noise(8 * RATE, 0.05);
    const faint = under(hiss, hum(hiss.length, RATE, 50, [31, 37]), 26);
    const worn = sum(hiss, under(hiss, hum(hiss.length, RATE, 50, [1]), 15), faint);
    const [output] = await processed('dehum', [worn], RATE);
    expect(gainDb(hiss, sum(hiss, faint), output)).toBeGreaterThan(2);
  });

  test('joins its blocks, and adds no hum where the hum has stopped', async () => {
    const clean = melody(30, 8000);
    const stop = 24 * 8000;
    const worn = sum(clean, under(clean, hum(clean.length, 8000, 50), 10).fill(0, stop));
    const [output] = await processed('dehum', [worn], 8000);
    const part = (from, to) => [clean, worn, output].map((samples) => samples.subarray(from, to));
    expect(gainDb(...part(0, stop - 4000))).toBeGreaterThan(20);
    expect(snrDb(clean.subarray(stop + 4000), output.subarray(stop + 4000))).toBeGreaterThan(35);
  });

  test('leaves a source where it is among the channels', async () => {
    const buzz = under(music, hum(music.length, RATE, 60), 10);
    const [left, right] = await processed(
      'dehum',
      [
        sum(music, buzz),
        sum(
          music.map((value) => value / 2),
          buzz,
        ),
      ],
      RATE,
    );
    const misplaced = left.map((value, n) => value - 2 * right[n]);
    expect(energy(misplaced) / energy(music)).toBeLessThan(1e-3);
  });

  test('its smoothers solve their normal equations', () => {
    const random = seededRandom(5);
    const [values, weights] = [0, 1].map(() => Float64Array.from({ length: 30 }, random));
    const [walk] = smoothWalks([values], weights, 0.2).means;
    const curve = smoothCurve(values, weights, 0.2);
    const step = (n) => (n > 0 && n < 30 ? walk[n] - walk[n - 1] : 0);
    const bend = (n) => (n > 0 && n < 29 ? curve[n - 1] - 2 * curve[n] + curve[n + 1] : 0);
    values.forEach((value, n) => {
      expect(step(n) - step(n + 1)).toBeCloseTo(0.2 * weights[n] * (value - walk[n]), 9);
      expect(bend(n - 1) - 2 * bend(n) + bend(n + 1)).toBeCloseTo(
        0.2 * weights[n] * (value - curve[n]),
        9,
      );
    });
  });
});
