// Complex mixing columns, one a frequency: where they point, and whether two sets are alike.
import { dot } from '../../dsp/statistics';
import { complexVector, innerProduct } from '../../dsp/complex';
import { degreeOf } from '../conventions';
import { harmonics } from '../harmonics';
import { locate, type Location } from '../locate';
import { principalAxes, squareMatrix, sumOf } from '../../dsp/vectors';

type Columns = readonly Float64Array[];

/** From 0 to 1, whatever the columns' phase and size. */
export function squaredCorrelation(a: Float64Array, b: Float64Array): number {
  const product = innerProduct(a, b);
  return dot(product, product) / (dot(a, a) * dot(b, b));
}

/** The root-mean-square correlation of matching columns. */
export function likeness(a: Columns, b: Columns): number {
  const squares = a.map((column, index) => squaredCorrelation(column, b[index]));
  return Math.min(1, Math.sqrt(sumOf(squares) / a.length));
}

/** The direction of the normalised columns' main eigenvector, and how well they all fit it. */
export function locateColumns(columns: Columns): Location {
  const size = columns[0].length / 2;
  const scatter = new Float64Array(size ** 2);
  for (const column of columns) {
    const weight = 1 / dot(column, column);
    for (let i = 0, at = 0; i < column.length; i += 2) {
      for (let j = 0; j < column.length; j += 2, at++) {
        scatter[at] += weight * (column[i] * column[j] + column[i + 1] * column[j + 1]);
      }
    }
  }
  const { direction } = locate(principalAxes(squareMatrix(scatter))[0].axis);
  const wave = complexVector(harmonics(degreeOf(size - 1), direction));
  return { direction, correlation: likeness(columns, new Array(columns.length).fill(wave)) };
}
