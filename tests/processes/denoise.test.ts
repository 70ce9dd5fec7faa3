import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOf, wholeSpan } from '../../src/audio/recording';
import { binsOf, spectraOf } from '../../src/dsp/spectra';
import { Editing } from '../../src/edit/replay';
import { assessNoise } from '../../src/processes/denoise/assess';
import { formatCurve, parseCurve, reductionAt } from '../../src/processes/denoise/curve';
import { processed } from '../support/processes';
import { speech } from '../support/rooms';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const RATE = 16000;
const TAUGHT = { noiseFrom: 0, noiseTo: RATE };

const fallDb = (before, after, from = 0, to = before.length) =>
  10 * Math.log10(energy(before.subarray(from, to)) / energy(after.subarray(from, to)));
const gainDb = (clean, noisy, result) => snrDb(clean, result) - snrDb(clean, noisy);
const afterPause = (sound, length = RATE) => sound.fill(0, 0, length);

describe('with a print', () => {
  test.each([8000, 44100, 192000])(
    'at %i Hz noise falls as asked, and a tone stays',
    async (rate) => {
      const clean = afterPause(tone(1000, 1.5 * rate, rate), rate);
      const noisy = sum(clean, noise(clean.length, 0.01));
      const options = { noiseFrom: 0, noiseTo: rate / 2, reduction: 18 };
      const result = await processed('denoise', [noisy], rate, options);
      expect(result.report[0]).toContain('−40 dBFS');
      expect(fallDb(noisy, result[0], rate / 2, 0.8 * rate)).toBeCloseTo(18, 0);
      expect(gainDb(clean, noisy, result[0])).toBeGreaterThan(10);
    },
  );

  test('noise does not swell ahead of an attack, while a faint partial through it survives', async () => {
    const [at, faint] = [2 * RATE, afterPause(tone(500, 3 * RATE, RATE, 0.006))];
    const clean = faint.slice();
    clean.set(sum(faint.subarray(at, at + 40), noise(40, 0.5, 2)), at);
    const noisy = sum(clean, noise(clean.length, 0.01));
    const [result] = await processed('denoise', [noisy], RATE, { ...TAUGHT, reduction: 40 });
    const gainOver = (from, to) =>
      gainDb(...[clean, noisy, result].map((one) => one.subarray(from, to)));
    expect(gainOver(at - 800, at - 160)).toBeGreaterThan(12);
    expect(snrDb(clean.subarray(at, at + 40), result.subarray(at, at + 40))).toBeGreaterThan(25);
    // Taking the partial away with the noise would gain 7.4 dB.
    expect(gainOver(1.3 * RATE, 1.8 * RATE)).toBeGreaterThan(12);
  });

  test('a whistle in the print is lowered, also by a print from a file at another rate', async () => {
    const whistling = (rate, seed) =>
      sum(tone(5000, 2 * rate, rate, 0.02), noise(2 * rate, 2e-5 * Math.sqrt(rate), seed));
    const [noisy, file] = [whistling(RATE, 1), recordingOf([whistling(48000, 2)], 48000)];
    const [result] = await processed('denoise', [noisy], RATE, { noise: file });
    expect(fallDb(noisy, result, RATE / 2, 1.5 * RATE)).toBeGreaterThan(11);
  });

  test('the curve sets the reduction at each frequency', async () => {
    const curve = parseCurve('4k:6,1000:-12');
    expect(formatCurve(curve)).toBe('1000:-12,4000:6');
    expect([0, 2000, 7000].map((hz) => reductionAt({ reduction: 12, curve }, hz))).toEqual([
      0, 9, 18,
    ]);
    for (const [hz, expected] of [
      [300, 0],
      [6000, 18],
    ]) {
      const line = sum(tone(hz, 2 * RATE, RATE), noise(2 * RATE, 1e-3));
      const [result] = await processed('denoise', [line], RATE, { ...TAUGHT, curve, threshold: 6 });
      expect(fallDb(line, result, RATE / 2, 1.5 * RATE)).toBeCloseTo(expected, 0);
    }
    expect(() => parseCurve('100')).toThrow('a frequency and a level');
    expect(() => parseCurve('100:1,100:2')).toThrow('different frequencies');
  });

  test.each([
    [{ noiseFrom: 0, noiseTo: 1600 }, 'too short: 100 ms'],
    [{ noiseFrom: RATE }, 'digital silence'],
    [{ noiseTo: 3 * RATE }, 'not a span within'],
    [{ ...TAUGHT, voice: true }, 'takes no noise print'],
  ])('%j is refused', async (options, message) => {
    const sound = noise(2 * RATE).fill(0, RATE);
    await expect(processed('denoise', [sound], RATE, options)).rejects.toThrow(message);
  });
});

describe('unaided', () => {
  test('it learns from pauses', async () => {
    const clean = afterPause(speech(5, RATE));
    const noisy = sum(clean, noise(clean.length, 0.005));
    const result = await processed('denoise', [noisy], RATE, { reduction: 30 });
    expect(result.report.join()).toMatch(/−46 dBFS.*pauses/);
    expect(gainDb(clean, noisy, result[0])).toBeGreaterThan(3);
  });

  test('a chord that is held throughout is not taken for noise', async () => {
    const clean = sum(...[220, 330, 440, 660, 1100].map((hz) => tone(hz, 4 * RATE, RATE, 0.05)));
    const noisy = sum(clean, noise(clean.length, 0.01));
    const [result] = await processed('denoise', [noisy], RATE, { reduction: 30 });
    expect(gainDb(clean, noisy, result)).toBeGreaterThan(7);
  });

  test('the assessment tells noisy speech from clean', async () => {
    const clean = afterPause(speech(5, RATE));
    const assess = (deviation) => {
      const recording = recordingOf([sum(clean, noise(clean.length, deviation))], RATE);
      return assessNoise(recording, wholeSpan(recording), [0], {});
    };
    const noisy = await assess(0.005);
    expect(noisy.isPresent).toBe(true);
    expect(noisy.noiseDb).toBeCloseTo(-46, 0);
    expect((await assess(2e-5)).isPresent).toBe(false);
  });

  test('hiss is noticed under a voice that fills every band and never pauses', async () => {
    const swell = (n) => 0.6 + 0.4 * Math.sin((2 * Math.PI * n) / (3 * RATE));
    const voice = new Float32Array(9 * RATE).map((_, n) => {
      let value = 0;
      for (let hz = 20; hz < RATE / 2; hz += hz < 100 ? 45 : 110)
        value += Math.sin((2 * Math.PI * hz * n) / RATE + hz ** 2);
      return 0.01 * swell(n) * value;
    });
    const assess = (samples) =>
      assessNoise(
        recordingOf([samples], RATE),
        { startSample: 0, endSample: voice.length },
        [0],
        {},
      );
    expect((await assess(sum(voice, noise(voice.length, 0.003)))).isPresent).toBe(true);
    expect((await assess(voice)).isPresent).toBe(false);
  });
});

describe('Voice mode', () => {
  test('it follows noise that swings, keeps the treble of speech, and names its model', async () => {
    const rate = 32000;
    const clean = speech(2, rate);
    const swinging = noise(clean.length, 0.03).map(
      (value, n) => value * (1 + Math.sin((6 * n) / rate)),
    );
    const noisy = sum(clean, swinging);
    const [result] = await processed('denoise', [noisy], rate, { voice: true, reduction: 30 });
    expect(gainDb(clean, noisy, result)).toBeGreaterThan(5);

    // This mirrors the spectrum about 8 kHz, so each band of treble comes and goes with one below.
    const bright = clean.map((value, n) => value * (1 + 0.5 * (-1) ** n));
    const [kept] = await processed('denoise', [bright], rate, { voice: true, reduction: 40 });
    const [heard, treble] = [5000, 9000].map((lowHz) => {
      const bins = binsOf({ lowHz, highHz: lowHz + 2000 }, 512, rate);
      const energies = [bright, kept].map((sound) =>
        spectraOf([sound], 512, bins).reduce((total, bin) => total + energy(bin.values), 0),
      );
      return 10 * Math.log10(energies[0] / energies[1]);
    });
    expect(treble).toBeLessThan(Math.min(heard + 2, 15));

    const draft = { kind: 'process', name: 'denoise', settings: { voice: true } };
    const { findings } = await Editing.of(recordingOf([noisy], rate), {}).decide(draft, {}, {});
    expect(findings.model).toBe('GTCRN 0.4.1');
  });
});

describe.each([
  ['denoise', {}],
  ['denoise', { voice: true }],
  ['dereverb', { decay: 0.6 }],
])('%s %j', (name, options) => {
  test('every channel takes the same gains, so a source stays where it is', async () => {
    const pans = [1, -0.5, 0.25, 0.7, 0.1, -0.9];
    const source = sum(speech(2, 8000), noise(16000, 0.01));
    const channels = pans.map((pan) => source.map((value) => pan * value));
    const result = await processed(name, channels, 8000, options);
    expect(snrDb(source, result[0])).toBeLessThan(30);
    pans.forEach((pan, channel) =>
      expect(
        snrDb(
          result[0].map((value) => pan * value),
          result[channel],
        ),
      ).toBeGreaterThan(45),
    );
  });

  test('silence stays silent, and a very short sound stays finite', async () => {
    const [silence] = await processed(name, [new Float32Array(4000)], 8000, options);
    expect(energy(silence)).toBe(0);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 2500 }), async (length) => {
        const [result] = await processed(name, [noise(length)], 8000, options);
        expect(result).toHaveLength(length);
        expect(energy(result)).toBeLessThan(1.1 * energy(noise(length)));
      }),
      { seed: 1, numRuns: 3, examples: [[1]] },
    );
  });

  test('blocks meet without a step', async () => {
    // With nothing above 1 kHz in the sound, a step would stand out in its sixth difference.
    let sound = sum(speech(10, 8000), noise(80000, 0.05));
    for (let pass = 0; pass < 60; pass++)
      sound = sound.map((value, n, all) => (value + (all[n - 1] ?? 0)) / 2);
    let [result] = await processed(name, [sound], 8000, options);
    for (let pass = 0; pass < 6; pass++)
      result = result.map((value, n, all) => value - (all[n - 1] ?? 0));
    const powerAround = (at, reach) => energy(result.subarray(at - reach, at + reach)) / reach;
    for (const seam of [32768, 65536])
      expect(powerAround(seam + 3, 4)).toBeLessThan(8 * powerAround(seam, 200));
  });
});
