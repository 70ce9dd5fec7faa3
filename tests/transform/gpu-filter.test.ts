import { afterAll, beforeAll, expect, test } from 'vitest';
import { openModulePage } from '../support/browser';
import { box, lasso, regionOf, stroke } from '../support/regions';

let browser;
beforeAll(async () => (browser = await openModulePage()));
afterAll(() => browser.close());

const inPage = (name, ...args) =>
  browser.call('/tests/transform/gpu-filter.page.ts', name, ...args);
const erase = (region, size = 1024, lambda = 0) => ({ kind: 'erase', region, size, lambda });

// prettier-ignore
const CASES = {
  'a soft stroke': erase(regionOf(stroke([[3000, 900], [6000, 1200], [9000, 800]], 900, 300, 0.7)), 4096),
  'a stroke on the log scale, at λ 0.5': erase(regionOf(stroke([[3000, 50], [5000, 1000]], 400, 0.5, 0, 'log')), 1024, 0.5),
  'a band from DC, at λ 0.95': erase(regionOf(box(5000, 5600, 0, 1500)), 256, 0.95),
  'a narrow band in the longest frame': erase(regionOf(box(2000, 9000, 50, 70)), 65536),
  'a tall box, whose bins come in slices': erase(regionOf(box(5000, 5040, 100, 22050)), 4096),
  'a lasso with a hole, turned in phase': {
    ...erase(regionOf(lasso([[1000, -50], [9000, 300], [7000, 4000], [2000, 1500]], 'mel'), { mode: 'subtract', shape: box(4000, 5000, 800, 1200) })),
    kind: 'phase', degrees: 70,
  },
  'harmonics of an intersection, inverted': erase(regionOf(
    box(2000, 8000, 300, 700), { mode: 'intersect', shape: stroke([[3000, 500], [7000, 500]], 500, 150) },
    { mode: 'harmonics', count: 3 }, { mode: 'invert' }), 512),
  'cells': erase(regionOf({ kind: 'cells', startSample: 4000, samplesPerColumn: 256, hzPerRow: 44100 / 1024, columns: [[0, 3, 20, 27], [1, 30], [], [22, 25]] })),
  'a heal': { ...erase(regionOf(stroke([[6000, 500], [6100, 3000]], 40, 900))), kind: 'heal' },
};

test.each(Object.entries(CASES))(
  'the GPU matches the CPU within −90 dB: %s',
  async (_, operation) => {
    const { errorDb, effectDb } = await inPage('compare', operation);
    expect(effectDb).toBeGreaterThan(-30);
    expect(errorDb).toBeLessThan(-90);
  },
);

test('a stroke one sample wide changes that sample alone, ten hours in', async () => {
  const origin = 36000 * 44100;
  const sample = origin + 5001.5;
  const line = stroke(
    [
      [sample, 0],
      [sample, 8000],
    ],
    0.5,
    500,
  );
  const { errorDb, changed } = await inPage('compare', erase(regionOf(line)), origin);
  expect(changed).toEqual([5001, 5001]);
  expect(errorDb).toBeLessThan(-90);
});

test('a lost device fails the edit, and does not pass for one that did nothing', async () => {
  expect(await inPage('failureAfterLoss', CASES['a soft stroke'])).toMatch(/Error$/);
});
