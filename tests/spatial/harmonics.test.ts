import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot } from '../../src/dsp/statistics';
import { legendre } from '../../src/spatial/array/radial';
import { ambisonicOrder, CONVENTIONS } from '../../src/spatial/conventions';
import { degreesBetween, harmonics, unitVector } from '../../src/spatial/harmonics';
import { locate } from '../../src/spatial/locate';
import { stereoDecodeMatrix } from '../../src/spatial/stereo-decode';
import { waveGains } from '../support/scenes';

const { sqrt, sin, cos, PI } = Math;
const degrees = (most) => fc.integer({ min: -100 * most, max: 100 * most }).map((n) => n / 100);
const direction = fc.record({ azimuth: degrees(180), elevation: degrees(90) });
const near = (values) => values.map((value) => expect.closeTo(value, 9));

test('AmbiX matches the closed forms up to third order', () => {
  fc.assert(
    fc.property(direction, (from) => {
      const [x, y, z] = unitVector(from);
      const second = [
        sqrt(3) * x * y,
        sqrt(3) * y * z,
        (3 * z * z - 1) / 2,
        sqrt(3) * x * z,
        (sqrt(3) / 2) * (x * x - y * y),
      ];
      const third = [
        sqrt(5 / 8) * y * (3 * x * x - y * y),
        sqrt(15) * x * y * z,
        sqrt(3 / 8) * y * (5 * z * z - 1),
        (z * (5 * z * z - 3)) / 2,
        sqrt(3 / 8) * x * (5 * z * z - 1),
        (sqrt(15) / 2) * z * (x * x - y * y),
        sqrt(5 / 8) * x * (x * x - 3 * y * y),
      ];
      expect(waveGains(3, from, 'ambix')).toEqual(near([1, y, z, x, ...second, ...third]));
    }),
  );
});

test("FuMa matches Furse and Malham's table", () => {
  fc.assert(
    fc.property(direction, (from) => {
      const [a, e] = [(from.azimuth * PI) / 180, (from.elevation * PI) / 180];
      const pair = (m, size) => [cos(m * a) * size, sin(m * a) * size];
      const table = [
        ...[sqrt(0.5), ...pair(1, cos(e)), sin(e)],
        ...[1.5 * sin(e) ** 2 - 0.5, ...pair(1, sin(2 * e)), ...pair(2, cos(e) ** 2)],
        (sin(e) * (5 * sin(e) ** 2 - 3)) / 2,
        ...pair(1, sqrt(135 / 256) * cos(e) * (5 * sin(e) ** 2 - 1)),
        ...pair(2, sqrt(27 / 4) * sin(e) * cos(e) ** 2),
        ...pair(3, cos(e) ** 3),
      ];
      expect(waveGains(3, from, 'fuma')).toEqual(near(table));
    }),
  );
});

test('N3D obeys the addition theorem up to seventh order', () => {
  fc.assert(
    fc.property(direction, direction, (a, b) => {
      const polynomials = legendre(8, dot(unitVector(a), unitVector(b)));
      const expected = polynomials.reduce((total, value, l) => total + (2 * l + 1) * value, 0);
      expect(dot(waveGains(7, a, 'n3d'), waveGains(7, b, 'n3d'))).toBeCloseTo(expected, 9);
    }),
  );
});

test('a plane wave of either sign is located to the nearest degree', () => {
  fc.assert(
    fc.property(
      direction,
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom(-3, 0.01),
      (from, order, gain) => {
        const found = locate(harmonics(order, from).map((value) => gain * value));
        expect(degreesBetween(found.direction, from)).toBeLessThan(0.71);
        expect(found.correlation).toBeGreaterThan(0.999);
      },
    ),
    { numRuns: 30 },
  );
  expect(locate([1, 0, 0, 0]).correlation).toBeCloseTo(0.5);
});

test('the stereo decode is a pair of cardioids in every convention', () => {
  fc.assert(
    fc.property(direction, fc.constantFrom(...CONVENTIONS), (from, convention) => {
      const heard = stereoDecodeMatrix(9, convention).map((row) =>
        dot(row, waveGains(2, from, convention)),
      );
      const [, left] = unitVector(from);
      expect(heard).toEqual(near([(1 + left) / 2, (1 - left) / 2]));
    }),
  );
});

test('only full spheres have an order', () => {
  expect([4, 9, 16, 64].map(ambisonicOrder)).toEqual([1, 2, 3, 7]);
  expect([1, 2, 6, 81].filter(ambisonicOrder)).toEqual([]);
  expect(() => stereoDecodeMatrix(25, 'fuma')).toThrow('FuMa has 4, 9 or 16 channels');
});
