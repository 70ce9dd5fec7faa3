import { describe, expect, test } from 'vitest';
import { readChannels, recordingOf, wholeSpan } from '../../src/audio/recording';
import { Editing } from '../../src/edit/replay';
import { measureLevels } from '../../src/levels/measure';
import { processed } from '../support/processes';
import { changedSamples } from '../support/regions';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const RATE = 16_000;
const levelsOf = (channels) => measureLevels(recordingOf(channels, RATE));
const gainDb = (output, input) => 10 * Math.log10(energy(output) / energy(input));

/** The result of a process that is told what the channels and the markers are. */
async function onFile(name, settings, channels, about) {
  const editing = Editing.of({ ...recordingOf(channels, RATE), ...about });
  const operation = await editing.decide({ kind: 'process', name, settings }, {}, {});
  const { recording, stage } = editing.after([operation]);
  return Object.assign(await readChannels(recording, wholeSpan(recording)), {
    layout: stage.layout,
  });
}

describe('normalise', () => {
  const bursts = noise(4 * RATE, 0.01).map((value, n) => (n % RATE < 40 ? 12 * value : value));

  test('is one gain where the peaks allow it', async () => {
    // By BS.1770, a full-scale tone at 997 Hz in one channel reads −3.01 LUFS.
    const [output] = await processed('normalise', [tone(997, 2 * RATE, RATE, 0.01)], RATE, {
      loudness: -23,
    });
    expect(gainDb(output, tone(997, 2 * RATE, RATE, 1))).toBeCloseTo(-19.99, 1);
    const [peaked] = await processed('normalise', [Float32Array.of(0.1, -0.25)], RATE, {
      peak: -6.0206,
    });
    expect([...peaked]).toEqual([expect.closeTo(0.2, 5), expect.closeTo(-0.5, 5)]);
  });

  test('limits to reach a loudness under the ceiling, and says by how much', async () => {
    const output = await processed('normalise', [bursts], RATE, { loudness: -16, ceiling: -2 });
    const { loudness, truePeak } = await levelsOf(output);
    expect(Math.abs(loudness + 16)).toBeLessThan(0.1);
    expect(truePeak).toBeLessThanOrEqual(-2);
    const gains = output[0].map((value, n) => 20 * Math.log10(value / bursts[n])).sort();
    const said = Number(/took off up to ([\d.]+) dB/.exec(output.report.join())[1]);
    expect(Math.abs(gains.at(-1) - gains[0] - said)).toBeLessThan(0.2);
  });

  test('stops short where it may not limit, and refuses silence', async () => {
    const output = await processed('normalise', [bursts], RATE, { loudness: -16, gainOnly: true });
    expect((await levelsOf(output)).truePeak).toBeCloseTo(-1, 2);
    expect(output.report.join()).toMatch(/short of the target/);
    const silent = processed('normalise', [new Float32Array(RATE)], RATE, { loudness: -16 });
    await expect(silent).rejects.toThrow(/no loudness/);
  });
});

describe('fade', () => {
  const steady = new Float32Array(1000).fill(1);

  test.each([
    ['smooth', 0.5],
    ['linear', 0.5],
    ['power', Math.SQRT1_2],
    ['decay', 0.0307],
  ])('%s starts and ends at zero, and leaves the middle alone', async (curve, halfWay) => {
    const [output] = await processed('fade', [steady], 1000, { in: 0.1, out: 0.2, curve });
    expect([output[0], output[999]]).toEqual([0, 0]);
    expect([output[50], output[899]]).toEqual([
      expect.closeTo(halfWay, 3),
      expect.closeTo(halfWay, 3),
    ]);
    expect(output.subarray(100, 800)).toEqual(steady.subarray(100, 800));
  });

  test('one that is too long takes the whole selection', async () => {
    const options = { in: 9, curve: 'linear', startSample: 200, endSample: 204 };
    const [output] = await processed('fade', [steady], 1000, options);
    expect([...output.subarray(199, 205)]).toEqual([1, 0, 0.25, 0.5, 0.75, 1]);
  });

  test('fades each track at its own ends', async () => {
    const markers = [{ sample: 400, label: '' }];
    const [output] = await onFile(
      'fade',
      { in: 1 / RATE, out: 2 / RATE, eachTrack: true },
      [steady],
      { markers },
    );
    expect(changedSamples(steady, output)).toEqual([0, 398, 399, 400, 998, 999]);
  });
});

describe('filter', () => {
  const middle = (samples) => samples.subarray(RATE / 2, RATE);

  test.each([
    [{ highPass: 200 }, 200, -3.01],
    [{ highPass: 200 }, 50, -48.2],
    [{ highPass: 200, slope: '12' }, 50, -24.1],
    [{ lowPass: 100, slope: '48' }, 200, -48.2],
    [{ lowPass: 1000, linearPhase: true }, 1000, -3.01],
  ])('%o changes %i Hz by %f dB, as a Butterworth filter does', async (settings, hz, db) => {
    const input = tone(hz, 2 * RATE, RATE);
    const [output] = await processed('filter', [input], RATE, settings);
    expect(gainDb(middle(output), middle(input))).toBeCloseTo(db, 0);
  });

  test('in linear phase keeps the waveform of what passes, across its blocks', async () => {
    const kept = tone(1500, 10 * RATE, RATE);
    const input = sum(kept, tone(5, kept.length, RATE));
    const [output] = await processed('filter', [input], RATE, {
      highPass: 100,
      slope: '48',
      linearPhase: true,
    });
    expect(snrDb(kept.subarray(RATE, -RATE), output.subarray(RATE, -RATE))).toBeGreaterThan(100);
  });
});

describe('channels', () => {
  const six = [1, 2, 3, 4, 5, 6].map((seed) => noise(500, 0.1, seed));

  test('are kept in any order, sample for sample, with their loudspeakers', async () => {
    expect([...(await processed('channels', six, RATE, { keep: [1, 0, 0] }))]).toEqual([
      six[1],
      six[0],
      six[0],
    ]);
    const front = await onFile('channels', { keep: [0, 1, 2] }, six, { layout: { mask: 0x3f } });
    expect(front.layout).toEqual({ mask: 0b111 });
    await expect(processed('channels', six, RATE, { keep: [6] })).rejects.toThrow(/no channel 7/);
  });

  test('mix to mono as a mean, without the LFE, or as W', async () => {
    const [mean] = await processed('channels', six.slice(0, 2), RATE, { mono: true });
    expect(mean).toEqual(six[0].map((left, n) => (left + six[1][n]) / 2));
    const onlyLfe = six.map((samples, at) => (at === 3 ? samples : new Float32Array(500)));
    expect(energy((await processed('channels', onlyLfe, RATE, { mono: true }))[0])).toBe(0);
    const [omni] = await onFile('channels', { mono: true }, six.slice(0, 4), {
      layout: { ambisonic: 'ambix' },
    });
    expect(omni).toEqual(six[0]);
  });
});
