import { range } from '../core/numbers';
import { dot } from '../dsp/statistics';
import { degreeOf } from './conventions';
import { harmonics, RADIANS_PER_DEGREE, type Direction } from './harmonics';
import { type Vector } from '../dsp/vectors';

export interface Location {
  readonly direction: Direction;
  /** From 0 to 1, which is a pure plane wave. */
  readonly correlation: number;
}

const AZIMUTHS = range(360).map((step) => step - 179);

/** The direction, on a 1° grid, whose harmonics best match a mixing column of either sign. */
export function locate(column: Vector): Location {
  const order = degreeOf(column.length - 1);
  // A harmonic is a function of elevation times a sine or cosine of azimuth, so the column comes
  // down to 2 · order + 1 Fourier terms on each circle of latitude.
  const waves = AZIMUTHS.map((azimuth) =>
    range(2 * order + 1).map((term) => {
      const turn = (term - order) * azimuth * RADIANS_PER_DEGREE;
      return term < order ? -Math.sin(turn) : Math.cos(turn);
    }),
  );
  let best = { match: 0, direction: { azimuth: 0, elevation: 0 } };
  for (let elevation = -90; elevation <= 90; elevation++) {
    const meridian = harmonics(order, { azimuth: 0, elevation });
    const terms = new Array<number>(2 * order + 1).fill(0);
    column.forEach((value, acn) => {
      const centre = degreeOf(acn) * (degreeOf(acn) + 1);
      terms[order + acn - centre] += value * meridian[centre + Math.abs(acn - centre)];
    });
    AZIMUTHS.forEach((azimuth, index) => {
      const match = Math.abs(dot(terms, waves[index]));
      if (match > best.match) best = { match, direction: { azimuth, elevation } };
    });
  }
  const perfectMatch = Math.sqrt(column.length * dot(column, column));
  return { direction: best.direction, correlation: Math.min(1, best.match / perfectMatch) };
}
