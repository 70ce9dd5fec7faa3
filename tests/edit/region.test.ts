import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../src/core/numbers';
import { checkRegion, regionBounds, regionCoverage } from '../../src/edit/region';
import { chooseResolution } from '../../src/edit/resolution';
import { arbitraryRegion, isInside } from '../support/arbitrary-edits';
import { box, RATE, regionOf, stroke } from '../support/regions';

const SHAPE = { sampleRate: RATE, channelCount: 2, frameCount: 8000 };
const bounds = (...steps) => {
  const found = regionBounds(regionOf(...steps), SHAPE);
  return found && [found.startSample, found.endSample, found.lowHz, found.highHz];
};

describe('bounds', () => {
  test('follow every kind of step', () => {
    const first = box(100, 900, 200, 400);
    expect(bounds(first, box(2000, 9000, 300, 30000))).toEqual([100, 8000, 200, 22050]);
    expect(bounds(first, { mode: 'subtract', shape: box(500, 1000) })).toEqual([
      100, 500, 200, 400,
    ]);
    expect(bounds(first, { mode: 'intersect', shape: box(0, 300, 350) })).toEqual([
      100, 300, 350, 400,
    ]);
    expect(bounds(first, { mode: 'harmonics', count: 3 })).toEqual([100, 900, 200, 1200]);
    expect(bounds(box(0, 3000), { mode: 'invert' })).toEqual([3000, 8000, 0, 22050]);
    expect(bounds(stroke([[41.5, 1000]], 0.5, 100))).toEqual([41, 42, 900, 1100]);
  });

  test('are absent where nothing is left', () => {
    expect(bounds()).toBeUndefined();
    expect(bounds(box(9000, 9100))).toBeUndefined();
    expect(bounds(box(10, 20, 500, 500))).toBeUndefined();
    expect(bounds(box(10, 20), { mode: 'subtract', shape: box(0, 30) })).toBeUndefined();
    expect(bounds(box(0, 8000), { mode: 'invert' })).toBeUndefined();
  });
});

describe('coverage', () => {
  const columns = range(80).map((column) => 100 * column + 50);
  const rows = range(60).map((row) => 22050 - 367.5 * (row + 0.5));

  test('agrees with a point-by-point test away from the outline, and lies in the bounds', () => {
    fc.assert(
      fc.property(arbitraryRegion(SHAPE, { thin: false }), (region) => {
        const coverage = regionCoverage(region, SHAPE, columns, rows);
        const within = regionBounds(region, SHAPE);
        const faults = [];
        coverage.forEach((covered, pixel) => {
          const [sample, hz] = [columns[pixel % 80], rows[Math.floor(pixel / 80)]];
          const inside = isInside(region, sample, hz);
          if ((covered === 0 && inside) || (covered === 1 && !inside)) faults.push([sample, hz]);
          const bounded =
            within &&
            sample >= within.startSample &&
            sample <= within.endSample &&
            hz >= within.lowHz &&
            hz <= within.highHz;
          if (inside && !bounded) faults.push(['unbounded', sample, hz]);
        });
        expect(faults).toEqual([]);
      }),
      { numRuns: 60 },
    );
  });

  test.each([
    ['a box of one sample', box(4099, 4100, 3000, 9000)],
    ['a band of one hertz', box(1000, 7000, 7350, 7351)],
    ['a dot of one sample', stroke([[4000.5, 7350]], 0.5, 1)],
  ])('shows %s', (_, shape) => {
    const coverage = regionCoverage(regionOf(shape), SHAPE, columns, rows);
    expect(Math.max(...coverage)).toBeGreaterThan(0.5);
  });
});

describe('the chosen resolution', () => {
  const resolution = (shape) => chooseResolution(regionOf(shape), SHAPE);

  test('has finer bins for a narrower band, and λ 0', () => {
    expect(resolution(box(0, 8000, 900, 1100))).toEqual({ size: 8192, lambda: 0 });
    expect(resolution(box(0, 8000, 45, 55))).toEqual({ size: 65536, lambda: 0 });
  });

  test('has a higher λ for a brief, tall shape', () => {
    expect(resolution(box(100, 110, 4000, 22050)).lambda).toBeGreaterThan(0.3);
  });
});

test('a region is refused for a missing channel, or for too many harmonics of harmonics', () => {
  expect(() => checkRegion({ ...regionOf(box(0, 9)), channels: [2] }, SHAPE)).toThrow(
    /no channel 3/,
  );
  const harmonics = { mode: 'harmonics', count: 64 };
  expect(() => checkRegion(regionOf(box(0, 9), harmonics, harmonics), SHAPE)).toThrow(
    /fewer harmonics/,
  );
});
