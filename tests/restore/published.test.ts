import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { repair } from '../../src/library';
import { detectDefects } from '../../src/restore/detect';
import { amplitude, excitationPower, trebleMagnitude } from '../../src/restore/published/blocks';
import { addBrass, damaged, music } from '../support/discs';
import { noise, snrDb, tone } from '../support/signals';

const RATE = 44100;
const [BLOCK, HOP] = [2048, 1568];

describe('a block’s number', () => {
  test('A is the largest absolute sample', () => {
    expect(amplitude(Float32Array.of(0.1, -0.5, 0.25), RATE)).toBe(0.5);
  });

  test('B is an impulse’s height, and is deaf below 3 kHz', () => {
    expect(trebleMagnitude(new Float32Array(BLOCK).with(700, 0.5), RATE)).toBeCloseTo(0.5, 6);
    expect(trebleMagnitude(tone((40 * RATE) / BLOCK, BLOCK), RATE)).toBeLessThan(1e-5);
  });

  test('C is the power of the noise that drives a resonator', () => {
    const block = noise(BLOCK, 0.01);
    for (let n = 2; n < BLOCK; n++) block[n] += 1.8 * block[n - 1] - 0.95 * block[n - 2];
    expect(excitationPower(block, RATE) / 0.01 ** 2).toBeCloseTo(1, 0.7);
  });
});

describe('with a loud, bright passage', () => {
  const pulses = [0.5, 1.4, 4.3, 5.2];
  const clean = addBrass(music(6), RATE, 2 * RATE, 2);
  const recording = recordingOf([damaged(clean, RATE, { pulses })], RATE);

  /** The number of the faintest pulse, and the highest number away from every pulse. */
  async function contrast(method) {
    const [curve] = (await detectDefects(recording, { method })).curves;
    const touches = (block, at) =>
      block * HOP + BLOCK > at * RATE && block * HOP < (at + 0.15) * RATE;
    const highest = (isCounted) => Math.max(...curve.filter((_, block) => isCounted(block)));
    return {
      faintest: Math.min(...pulses.map((at) => highest((block) => touches(block, at)))),
      music: highest((block) => !pulses.some((at) => touches(block, at))),
    };
  }

  test.each(['a', 'b', 'c'])('no threshold on plain %s separates the pulses', async (method) => {
    const { faintest, music } = await contrast(method);
    expect(music).toBeGreaterThan(faintest);
  });

  test('B with the median does, at the paper’s threshold', async () => {
    const { faintest, music } = await contrast('b-median');
    expect(music).toBeLessThan(0.13);
    expect(faintest).toBeGreaterThan(0.13);
    const { events } = await detectDefects(recording, { method: 'b-median' });
    expect(events.map(({ startSample }) => startSample / RATE)).toEqual(
      pulses.map((at) => expect.closeTo(at, 2.3)),
    );
  });
});

test('the template method finds pulses of one shape, and subtracts them', async () => {
  const clean = music(4);
  const pulses = [0.5, 1.4, 2.3, 3.2];
  const samples = damaged(clean, RATE, { pulses, clicks: [1.1] });
  const recording = recordingOf([samples], RATE);
  const { events } = await detectDefects(recording, { method: 'template' });
  expect(events.map(({ kind, startSample }) => [kind, startSample / RATE])).toEqual(
    pulses.map((at) => ['pulse', expect.closeTo(at, 2.3)]),
  );
  const repaired = await (await repair(recording, events)).read(0, 0, clean.length);
  expect(snrDb(clean, repaired) - snrDb(clean, samples)).toBeGreaterThan(15);
});

test.each(['a', 'b', 'c', 'b-median', 'c-median', 'template'])(
  '%s finds nothing in silence',
  async (method) => {
    const silence = recordingOf([new Float32Array(RATE)], RATE);
    expect((await detectDefects(silence, { method })).events).toEqual([]);
  },
);
