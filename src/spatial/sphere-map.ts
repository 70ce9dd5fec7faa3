// A quantity on the sphere, in cells of 5° by 5°.
import { range } from '../core/numbers';
import { dot } from '../dsp/statistics';
import { RADIANS_PER_DEGREE, unitVector, type Direction } from './harmonics';

const STEP_DEGREES = 5;
const COLUMNS = 360 / STEP_DEGREES;
const ROWS = 180 / STEP_DEGREES + 1;

/** Row by row from the nadir up, and along each row from azimuth −180°. */
export type SphereMap = Float64Array;

export function emptyMap(): SphereMap {
  return new Float64Array(COLUMNS * ROWS);
}

export function cellAt({ azimuth, elevation }: Direction): number {
  const column = Math.round((azimuth + 180) / STEP_DEGREES) % COLUMNS;
  return Math.round((elevation + 90) / STEP_DEGREES) * COLUMNS + column;
}

export function centreOf(cell: number): Direction {
  return {
    azimuth: (cell % COLUMNS) * STEP_DEGREES - 180,
    elevation: Math.floor(cell / COLUMNS) * STEP_DEGREES - 90,
  };
}

/** The map between its cells' centres, by bilinear interpolation. */
export function valueAt(map: SphereMap, { azimuth, elevation }: Direction): number {
  const [x, y] = [(azimuth + 180) / STEP_DEGREES, (elevation + 90) / STEP_DEGREES];
  const [left, below] = [Math.floor(x), Math.min(ROWS - 2, Math.floor(y))];
  const along = (row: number): number =>
    (left + 1 - x) * map[row * COLUMNS + (left % COLUMNS)] +
    (x - left) * map[row * COLUMNS + ((left + 1) % COLUMNS)];
  return (below + 1 - y) * along(below) + (y - below) * along(below + 1);
}

/** Turns totals by cell into a density, by spreading each with a deviation of `degrees`. */
export function densityOf(totals: SphereMap, degrees: number): SphereMap {
  const density = emptyMap();
  const sharpness = (degrees * RADIANS_PER_DEGREE) ** -2;
  const reach = Math.ceil((4 * degrees) / STEP_DEGREES);
  for (const row of range(ROWS)) {
    const origin = unitVector(centreOf(row * COLUMNS));
    const end = Math.min(ROWS, row + reach + 1) * COLUMNS;
    // The weight between two cells stays the same as both turn about the vertical.
    for (let cell = Math.max(0, row - reach) * COLUMNS; cell < end; cell++) {
      const weight = Math.exp(sharpness * (dot(origin, unitVector(centreOf(cell))) - 1));
      if (weight < 1e-4) continue;
      const rowStart = cell - (cell % COLUMNS);
      for (let turn = 0; turn < COLUMNS; turn++) {
        density[row * COLUMNS + turn] += weight * totals[rowStart + ((cell + turn) % COLUMNS)];
      }
    }
  }
  return density;
}

/** The cells that stand above their eight neighbours, the highest first. */
export function peaksOf(map: SphereMap): number[] {
  const isPeak = (cell: number): boolean => {
    const rowStart = cell - (cell % COLUMNS);
    const inRow = [COLUMNS - 1, 0, 1].map((turn) => rowStart + ((cell + turn) % COLUMNS));
    const around = inRow.flatMap((other) => [other - COLUMNS, other, other + COLUMNS]);
    return around.every((other) => map[cell] >= (map[other] ?? 0));
  };
  return range(map.length)
    .filter((cell) => map[cell] > 0 && isPeak(cell))
    .sort((a, b) => map[b] - map[a]);
}
