import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gainToDb, range } from '../../src/core/numbers';
import { ADAPTIVE_RULES } from '../../src/transform/analysis';
import { CpuAnalyser } from '../../src/transform/cpu/analyser';
import { lambdaProfile } from '../../src/transform/lambda-profile';
import { analysisMargin, DEFAULT_ANALYSIS } from '../../src/transform/settings';
import { energy, noise, sum, tone } from '../support/signals';
import { adaptive, CLOSED_FORM_CASES, fixed, MIXTURE, mono, requestOf } from './analysis-cases';
import { closedForm, errorDb } from './closed-form';

const analyser = new CpuAnalyser();
const analyse = (samples, changes, job) => analyser.analyse(mono(samples), requestOf(changes), job);
const columnOf = ({ magnitudes, bins }, column) =>
  magnitudes.subarray(column * bins, (column + 1) * bins);
const rowOf = (picture, bin) =>
  range(picture.columns).map((column) => columnOf(picture, column)[bin]);
const rmsDb = (values) => 10 * Math.log10(energy(values) / values.length);
const clickAt = (sample, length) => new Float32Array(length).fill(1, sample, sample + 1);

const couplings = fc.oneof(
  fc.integer({ min: 0, max: 99 }).map((percent) => fixed(percent / 100)),
  fc.constantFrom(...ADAPTIVE_RULES).map((rule) => adaptive(rule)),
  fc.constant(adaptive('sparse')),
);
const zooms = fc.constantFrom(1, 2, 7.5, 16, 32, 50, 128, 300.25, 512, 2048);

describe('at one sample a column', () => {
  test.each(CLOSED_FORM_CASES)(
    'matches the closed form: $size, $coupling.lambda, $passes',
    async (request) => {
      const { magnitudes } = await analyse(MIXTURE, request);
      expect(errorDb(closedForm(MIXTURE, request), magnitudes)).toBeLessThan(-80);
    },
  );

  test('a full-scale sine reads 1', async () => {
    const picture = await analyse(tone((100 * 44100) / 1024, 30000, 44100, 1), {});
    expect(columnOf(picture, 0)[100]).toBeCloseTo(1, 5);
  });

  test('max is the loudest of ten layers, and its map names that layer', async () => {
    const request = requestOf({ coupling: adaptive('max') });
    const layers = range(10).map((layer) => closedForm(MIXTURE, request, layer / 10));
    const { magnitudes, lambdas } = await analyse(MIXTURE, request);
    const loudest = layers[0].map((_, cell) => Math.max(...layers.map((layer) => layer[cell])));
    const named = loudest.map((_, cell) => layers[Math.round(lambdas[cell] / 25.5)][cell]);
    expect(errorDb(loudest, magnitudes)).toBeLessThan(-80);
    expect(errorDb(loudest, named)).toBeLessThan(-80);
  });

  test('pitch doubles the width of the kernel with each octave', async () => {
    const { lambdas } = await analyse(MIXTURE, { coupling: adaptive('pitch') });
    const width = (bin) => (1024 / 16) ** (lambdas[bin] / 255);
    expect([width(64), width(128), width(512)].map(Math.round)).toEqual([1, 2, 8]);
  });

  test('whitened gives a tone a low λ, and noise a high one', async () => {
    const samples = sum(tone((100 * 44100) / 1024, 30000), noise(30000, 0.001));
    const { lambdas } = await analyse(samples, { coupling: adaptive('whitened') });
    expect(lambdas[100]).toBe(0);
    expect(Math.sqrt(energy(lambdas.subarray(300, 500)) / 200) / 255).toBeGreaterThan(0.4);
  });

  test('sparse shows a thin click and two close tones at once', async () => {
    const tones = [300, 306].map((bin) => tone((bin * 44100) / 4096, 30000, 44100, 0.05));
    const samples = sum(clickAt(20100, 30000), ...tones);
    const picture = await analyse(samples, { ...DEFAULT_ANALYSIS, columns: 200 });
    const click = rowOf(picture, 1500);
    expect(click.filter((value) => value > click[100] / 2).length).toBeLessThan(10);
    const column = columnOf(picture, 0);
    expect(gainToDb(column[300] / column[303])).toBeGreaterThan(20);
  });

  test.each(ADAPTIVE_RULES)('the bias of %s raises λ', async (rule) => {
    const level = async (bias) => {
      const { lambdas } = await analyse(MIXTURE, {
        coupling: adaptive(rule, bias),
        startSample: 9000,
      });
      return energy(lambdas);
    };
    expect(await level(-1)).toBeLessThan(await level(0));
    expect(await level(0)).toBeLessThan(await level(1));
  });

  test('the profile of a cell follows the closed form', async () => {
    const request = requestOf({ columns: 1, passes: 2 });
    const profile = await lambdaProfile(mono(MIXTURE), 0, 20000, (200 * 44100) / 1024, request);
    for (const { lambda, magnitude } of profile)
      expect(magnitude / closedForm(MIXTURE, request, lambda)[200]).toBeCloseTo(1, 3);
  });
});

describe('zoomed out', () => {
  test.each([0, 0.3, 0.6, 0.9])(
    'a column is close to the RMS of its samples at λ = %d',
    async (lambda) => {
      const samples = sum(tone(5000, 30000, 44100, 0.1), clickAt(20150, 30000));
      const each = closedForm(samples, requestOf({ coupling: fixed(lambda), columns: 256 }));
      const picture = await analyse(samples, {
        coupling: fixed(lambda),
        samplesPerColumn: 256,
        columns: 1,
      });
      const [toneBin, clickBin] = [116, 450];
      for (const bin of [toneBin, clickBin]) {
        const expected = rmsDb(each.filter((_, cell) => cell % 513 === bin));
        expect(Math.abs(gainToDb(picture.magnitudes[bin]) - expected)).toBeLessThan(2);
      }
    },
  );

  test('a click keeps its energy wherever it falls', async () => {
    const cases = fc.record({
      zoom: zooms,
      percent: fc.nat(99),
      passes: fc.integer({ min: 1, max: 4 }),
      sample: fc.integer({ min: 20000, max: 24000 }),
    });
    const property = fc.asyncProperty(cases, async ({ zoom, percent, passes, sample }) => {
      const picture = await analyse(clickAt(sample, 30000), {
        coupling: fixed(percent / 100),
        passes,
        samplesPerColumn: zoom,
        startSample: zoom * Math.floor((sample - 600) / zoom),
        columns: Math.ceil(1200 / zoom) + 1,
      });
      const share = (energy(rowOf(picture, 200)) * zoom * 1024) / 6;
      expect(10 * Math.log10(share)).toBeGreaterThan(-1);
      // Where slots are a fractional number of samples apart, a sample can lie in two.
      expect(10 * Math.log10(share)).toBeLessThan(
        Number.isInteger(zoom / Math.ceil((3 * zoom) / 1024)) ? 1 : 3.1,
      );
    });
    await fc.assert(property, { numRuns: 100 });
  });

  test.each([4, 16, 64, 256, 512, 4096])(
    'sparse never loses a click at %d samples a column',
    async (zoom) => {
      const peaks = [];
      for (const eighth of range(8)) {
        const samples = sum(
          noise(30000, 1e-3),
          clickAt(20480 + Math.floor((eighth * zoom) / 8), 30000),
        );
        const view = { samplesPerColumn: zoom, startSample: 20480 - zoom, columns: 3 };
        const picture = await analyse(samples, { ...DEFAULT_ANALYSIS, size: 1024, ...view });
        peaks.push(rmsDb(columnOf(picture, 1)));
      }
      const wholeClickDb = 10 * Math.log10(6 / 1024 / Math.max(zoom, 8));
      expect(Math.min(...peaks)).toBeGreaterThan(wholeClickDb - 5);
    },
  );

  test('white noise is equally bright at every λ and zoom, and in a draft', async () => {
    const samples = noise(200000, 0.1);
    const expectedDb = gainToDb(0.1 * Math.sqrt(6 / 256));
    for (const coupling of [fixed(0), fixed(0.5), fixed(0.9), adaptive('sparse')])
      for (const samplesPerColumn of [8, 32, 100, 1000])
        for (const draft of [false, true]) {
          const view = { size: 256, passes: 2, startSample: 1000, columns: 190, samplesPerColumn };
          const { magnitudes } = await analyse(samples, { ...view, coupling, draft });
          expect(Math.abs(rmsDb(magnitudes) - expectedDb)).toBeLessThan(1.2);
        }
  });

  test('a column of millions of samples is read in bounded blocks, and can be cancelled', async () => {
    const lengths = [];
    const read = async (_, start, length) => (
      lengths.push(length),
      new Float32Array(length).fill(0.5)
    );
    const endless = { sampleRate: 48000, channelCount: 1, frameCount: 2 ** 40, read };
    const request = requestOf({ samplesPerColumn: 2 ** 22, columns: 1, startSample: 2 ** 39 });
    const { magnitudes } = await analyser.analyse(endless, request);
    expect(magnitudes[0]).toBeCloseTo(1, 3);
    expect(Math.max(...lengths)).toBeLessThan(2 ** 21);

    const controller = new AbortController();
    const job = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(analyser.analyse(endless, request, job)).rejects.toThrow(/abort/i);
  });
});

describe('tiles', () => {
  const views = fc.record({
    coupling: couplings,
    samplesPerColumn: zooms,
    size: fc.constantFrom(256, 1024),
    passes: fc.integer({ min: 1, max: 4 }),
    startSample: fc.integer({ min: -2000, max: 20000 }),
    singleFrameOrigin: fc.constantFrom(undefined, undefined, 77),
    draft: fc.boolean(),
  });

  test('a picture made in two parts at once equals the whole', async () => {
    const property = fc.asyncProperty(
      views,
      fc.integer({ min: 1, max: 149 }),
      async (view, cut) => {
        const startSample = view.startSample + cut * view.samplesPerColumn;
        const [whole, left, right] = await Promise.all([
          analyse(MIXTURE, { ...view, columns: 150 }),
          analyse(MIXTURE, { ...view, columns: cut }),
          analyse(MIXTURE, { ...view, columns: 150 - cut, startSample }),
        ]);
        const joined = new Float32Array(whole.magnitudes.length);
        joined.set(left.magnitudes);
        joined.set(right.magnitudes, left.magnitudes.length);
        expect(whole.magnitudes.every((value, cell) => Math.abs(value - joined[cell]) < 1e-5)).toBe(
          true,
        );
      },
    );
    await fc.assert(property, { numRuns: 60 });
  });

  test('samples beyond the margin change nothing', async () => {
    const property = fc.asyncProperty(views, async (view) => {
      const request = requestOf({ ...view, startSample: 20000, columns: 2 });
      const margin = analysisMargin(request);
      const end = Math.ceil(20000 + 2 * view.samplesPerColumn + margin);
      const cropped = MIXTURE.slice()
        .fill(0, 0, 20000 - margin)
        .fill(0, end);
      const [before, after] = [await analyse(MIXTURE, request), await analyse(cropped, request)];
      expect(errorDb(before.magnitudes, after.magnitudes)).toBe(-Infinity);
    });
    await fc.assert(property, { numRuns: 60 });
  });

  test.each(ADAPTIVE_RULES)('silence is dark under %s', async (rule) => {
    const { magnitudes } = await analyse(new Float32Array(30000), {
      coupling: adaptive(rule),
      passes: 4,
    });
    expect(magnitudes.every((value) => value < 1e-12)).toBe(true);
  });
});

test.each([
  [{ size: 1000 }, /frame size/],
  [{ passes: 5 }, /passes/],
  [{ coupling: fixed(1) }, /λ/],
  [{ coupling: fixed(NaN) }, /λ/],
  [{ coupling: adaptive('best') }, /rule/],
  [{ coupling: adaptive('max', 2) }, /bias/],
  [{ samplesPerColumn: 0.5 }, /one sample/],
  [{ columns: 0 }, /columns/],
])('refuses %j', async (changes, message) => {
  await expect(analyse(MIXTURE, changes)).rejects.toThrow(message);
});
