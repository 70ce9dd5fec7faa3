// Real spherical harmonics. Burin computes in ACN order with N3D scaling, where they are orthonormal.
import { clamp, range } from '../core/numbers';
import { dot } from '../dsp/statistics';
import { harmonicCount } from './conventions';

/** In degrees. Azimuth runs anticlockwise from the front, and elevation upward. */
export interface Direction {
  readonly azimuth: number;
  readonly elevation: number;
}

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** The gain with which a plane wave enters each channel. There is no Condon–Shortley phase. */
export function harmonics(order: number, { azimuth, elevation }: Direction): number[] {
  const height = Math.sin(elevation * RADIANS_PER_DEGREE);
  const radius = Math.cos(elevation * RADIANS_PER_DEGREE);
  const values = new Array<number>(harmonicCount(order));
  // P(l, m) is the associated Legendre function of the height, times √((l − m)! / (l + m)!).
  let diagonal = 1;
  for (let m = 0; m <= order; m++) {
    if (m > 0) diagonal *= radius * Math.sqrt((2 * m - 1) / (2 * m));
    const turn = m * azimuth * RADIANS_PER_DEGREE;
    let [previous, legendre] = [0, diagonal];
    for (let l = m; l <= order; l++) {
      const size = legendre * Math.sqrt((2 * l + 1) * (m > 0 ? 2 : 1));
      values[l * l + l - m] = size * Math.sin(turn);
      values[l * l + l + m] = size * Math.cos(turn);
      const next = (2 * l + 1) * height * legendre - Math.sqrt(l * l - m * m) * previous;
      [previous, legendre] = [legendre, next / Math.sqrt((l + 1) ** 2 - m * m)];
    }
  }
  return values;
}

/** The weights of the narrowest beam that has unit gain in a direction: a hypercardioid. */
export function beamWeights(order: number, direction: Direction): number[] {
  return harmonics(order, direction).map((value) => value / harmonicCount(order));
}

/** x points to the front, y to the left and z up. */
export function unitVector({ azimuth, elevation }: Direction): [x: number, y: number, z: number] {
  const [turn, rise] = [azimuth * RADIANS_PER_DEGREE, elevation * RADIANS_PER_DEGREE];
  return [Math.cos(turn) * Math.cos(rise), Math.sin(turn) * Math.cos(rise), Math.sin(rise)];
}

export function directionOf(x: number, y: number, z: number): Direction {
  return {
    azimuth: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    elevation: Math.atan2(z, Math.sqrt(x * x + y * y)) / RADIANS_PER_DEGREE,
  };
}

export function degreesBetween(a: Direction, b: Direction): number {
  return Math.acos(clamp(dot(unitVector(a), unitVector(b)), -1, 1)) / RADIANS_PER_DEGREE;
}

/** Directions that cover the sphere evenly, on a golden spiral. */
export function spreadDirections(count: number): Direction[] {
  return range(count).map((index) => ({
    azimuth: ((index * 180 * (3 - Math.sqrt(5))) % 360) - 180,
    elevation: Math.asin((2 * index + 1) / count - 1) / RADIANS_PER_DEGREE,
  }));
}

/** The weighted mean, to the nearest degree. */
export function meanDirection(
  directions: readonly Direction[],
  weights: readonly number[],
): Direction {
  const vectors = directions.map(unitVector);
  const [x, y, z] = range(3).map((axis) =>
    dot(
      vectors.map((vector) => vector[axis]),
      weights,
    ),
  );
  const { azimuth, elevation } = directionOf(x, y, z);
  // Adding 0 turns −0 into 0.
  return { azimuth: Math.round(azimuth) + 0, elevation: Math.round(elevation) + 0 };
}
