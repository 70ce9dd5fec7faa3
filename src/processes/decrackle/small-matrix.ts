// Symmetric matrices of one row and column for each shape, kept row by row.
import { SHAPE_COUNT as SIZE } from './scale';

/** The inverse of `matrix` + `ridge`·I, which is positive definite, by Gauss–Jordan sweeps. */
export function invertWithRidge(matrix: ArrayLike<number>, ridge: number, out: number[]): number[] {
  for (let at = 0; at < SIZE * SIZE; at++) out[at] = matrix[at];
  for (let i = 0; i < SIZE; i++) out[i * SIZE + i] += ridge;
  for (let pivot = 0; pivot < SIZE; pivot++) {
    const inverse = 1 / out[pivot * SIZE + pivot];
    out[pivot * SIZE + pivot] = 1;
    for (let j = 0; j < SIZE; j++) out[pivot * SIZE + j] *= inverse;
    for (let i = 0; i < SIZE; i++) {
      if (i === pivot) continue;
      const factor = out[i * SIZE + pivot];
      out[i * SIZE + pivot] = 0;
      for (let j = 0; j < SIZE; j++) out[i * SIZE + j] -= factor * out[pivot * SIZE + j];
    }
  }
  return out;
}

export function times(matrix: ArrayLike<number>, vector: readonly number[]): number[] {
  const product = [];
  for (let i = 0; i < SIZE; i++) {
    let sum = 0;
    for (let j = 0; j < SIZE; j++) sum += matrix[i * SIZE + j] * vector[j];
    product.push(sum);
  }
  return product;
}

export function trace(matrix: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < SIZE; i++) sum += matrix[i * SIZE + i];
  return sum;
}
