// Turning an Ambisonic scene.
import { Matrix, solve } from 'ml-matrix';
import { range } from '../core/numbers';
import type { MixMatrix } from '../dsp/mix';
import { channelMap, degreeOf, type Convention } from './conventions';
import {
  directionOf,
  harmonics,
  RADIANS_PER_DEGREE,
  spreadDirections,
  unitVector,
  type Direction,
} from './harmonics';

/** In degrees, done in this order about fixed axes. Yaw adds to azimuth, pitch raises the front, and roll the left. */
export interface Rotation {
  readonly yaw: number;
  readonly pitch: number;
  readonly roll: number;
}

/** With so many directions for each channel, the fit is good to the rounding of float64. */
const DIRECTIONS_A_CHANNEL = 4;
const ROUNDING = 1e-12;

/** Turns the first axis towards the second. */
function inPlane(a: number, b: number, degrees: number): [number, number] {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of(degrees * RADIANS_PER_DEGREE));
  return [a * cos - b * sin, a * sin + b * cos];
}

function turned(direction: Direction, { yaw, pitch, roll }: Rotation): Direction {
  let [x, y, z] = unitVector(direction);
  [x, y] = inPlane(x, y, yaw);
  [x, z] = inPlane(x, z, pitch);
  [y, z] = inPlane(y, z, roll);
  return directionOf(x, y, z);
}

/**
 * A turned harmonic is a sum of those of its own degree. So the matrix that takes a few plane waves
 * to their new directions takes every sound there.
 */
export function rotationMatrix(
  rotation: Rotation,
  channelCount: number,
  convention: Convention,
): MixMatrix {
  const roles = channelMap(channelCount, convention);
  const gainsOf = (direction: Direction): number[] => {
    const field = harmonics(degreeOf(channelCount - 1), direction);
    return roles.map(({ index, gain }) => gain * field[index]);
  };
  const directions = spreadDirections(DIRECTIONS_A_CHANNEL * channelCount);
  const after = directions.map((direction) => gainsOf(turned(direction, rotation)));
  const fit = solve(new Matrix(directions.map(gainsOf)), new Matrix(after));
  return range(channelCount).map((to) =>
    fit.getColumn(to).map((gain) => (Math.abs(gain) < ROUNDING ? 0 : gain)),
  );
}
