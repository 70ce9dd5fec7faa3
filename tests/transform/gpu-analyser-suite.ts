import { afterAll, beforeAll, expect, test } from 'vitest';
import { ADAPTIVE_RULES } from '../../src/transform/analysis';
import { DEFAULT_ANALYSIS } from '../../src/transform/settings';
import { openModulePage } from '../support/browser';
import { adaptive, CLOSED_FORM_CASES, fixed, requestOf } from './analysis-cases';

/** Holds one tuning of the kernels, in one browser, to the closed form and to the CPU engine. */
export function testGpuAnalysis(tuning, launch = undefined) {
  let browser;
  beforeAll(async () => (browser = await openModulePage(launch)));
  afterAll(() => browser.close());
  const inPage = (name, request, ...rest) =>
    browser.call('/tests/transform/gpu-analyser.page.ts', name, { ...request, tuning }, ...rest);

  async function expectAgreement(changes, shift = 0) {
    const { errorDb, strayLambdaShare } = await inPage('againstCpu', requestOf(changes), shift);
    expect(Number(errorDb)).toBeLessThan(-80);
    // Under `max`, rounding decides between layers that are equally loud.
    expect(strayLambdaShare).toBeLessThan(0.002);
  }

  test.each(CLOSED_FORM_CASES)(
    'matches the closed form: $size, $coupling.lambda, $passes',
    async (request) => {
      expect(Number(await inPage('closedFormErrorDb', request))).toBeLessThan(-80);
    },
  );

  test.each(ADAPTIVE_RULES)('agrees with the CPU on %s at every zoom', async (rule) => {
    for (const [samplesPerColumn, passes, bias] of [
      [1, 1, 0],
      [5.5, 2, 1],
      [32, 2, 0],
      [128, 3, -1],
      [512, 2, 0],
      [3000, 4, 0.3],
    ]) {
      const startSample = 20000 - 10 * samplesPerColumn;
      await expectAgreement({
        coupling: adaptive(rule, bias),
        samplesPerColumn,
        passes,
        startSample,
        columns: 21,
      });
    }
  });

  test.each([
    { coupling: fixed(0.8), samplesPerColumn: 100, passes: 2 },
    { coupling: fixed(0.5), samplesPerColumn: 2 ** 18, startSample: -100000, columns: 4 },
    { coupling: adaptive('sparse'), samplesPerColumn: 8, draft: true },
    { coupling: adaptive('sparse'), samplesPerColumn: 64, singleFrameOrigin: 5, columns: 40 },
    { coupling: adaptive('sparse'), samplesPerColumn: 64, size: 16384, columns: 70 },
    { coupling: fixed(0.3), samplesPerColumn: 128, size: 256, startSample: -9000, columns: 600 },
    { ...DEFAULT_ANALYSIS, samplesPerColumn: 512, startSample: 0, columns: 24 },
    { ...DEFAULT_ANALYSIS, samplesPerColumn: 2 },
  ])('agrees with the CPU on %j', (changes) => expectAgreement(changes));

  test.each([
    { coupling: adaptive('sparse'), samplesPerColumn: 32 },
    { coupling: fixed(0.5), samplesPerColumn: 128 },
    { coupling: fixed(0.5), samplesPerColumn: 2048 },
    { coupling: adaptive('sparse'), samplesPerColumn: 64, size: 16384 },
  ])('sharpens as the CPU does on %j', async (changes) => {
    expect(await inPage('sharpenedSnrDb', requestOf({ size: 512, ...changes }))).toBeGreaterThan(
      30,
    );
  });

  test('is as exact a day into a recording', () =>
    expectAgreement({ coupling: adaptive('sparse') }, 2 ** 32));

  test.each([
    [adaptive('sparse', -1), adaptive('sparse', 1)],
    [fixed(0), fixed(0.1)],
    [fixed(0.7), fixed(0.8)],
    [adaptive('sparse'), fixed(0.2)],
  ])('a step from %j to %j keeps only what still holds', (before, coupling) =>
    expectAgreement({ coupling, samplesPerColumn: 64, earlier: [{ coupling: before }] }),
  );
}
