// Short real vectors, and the symmetric matrices made of them.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type Vector = readonly number[];

export function sumOf(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function scaled(vector: Vector, factor: number): number[] {
  return vector.map((value) => value * factor);
}

/** A square matrix from its values, row by row. */
export function squareMatrix(values: ArrayLike<number>): Matrix {
  const size = Math.sqrt(values.length);
  return Matrix.from1DArray(size, size, values);
}

/** The eigenvalues and unit eigenvectors of a symmetric matrix, the largest first. */
export function principalAxes(symmetric: Matrix): { power: number; axis: number[] }[] {
  const solved = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return solved.realEigenvalues
    .map((power, index) => ({ power, axis: solved.eigenvectorMatrix.getColumn(index) }))
    .sort((a, b) => b.power - a.power);
}
