// Step 6 of Vuletich's basis, without its N × N matrix.
//
// Gram–Schmidt turns the rows of A into orthonormal rows Q with A = L·Q, where L is lower
// triangular. L is also the Cholesky factor of A·Aᵀ, and each of its rows is zero until the first
// vector that overlaps its own in time. So only A and L are kept, both sparse, and Q·x is found as
// L⁻¹·(A·x). For rows of L that are B long this takes N·B²/2 steps, against N³.
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { gaussian, seededRandom } from '../../dsp/random';
import { endOf, VectorStore, type SparseVector } from './vector-store';

/** Rows of L are made four at a time, so that each earlier row is fetched once for all four. */
const GROUP = 4;

/** A vector with less than this of its energy left would cost L its accuracy. */
const LEAST_NEW_ENERGY = 0.01;

/** The Gram–Schmidt orthonormalisation of N unit vectors of N samples. */
export class GramSchmidt {
  private readonly store: VectorStore;
  private readonly vectors: readonly SparseVector[];
  /** The rows of L, left of the diagonal. */
  private readonly factor: SparseVector[] = [];
  /** One over L's diagonal. Zero leaves a nearly dependent vector out of every later row. */
  private readonly scales: number[] = [];
  /** The rows of Q for those few vectors, which are written out, after all the others. */
  private readonly explicit = new Map<number, Float64Array>();
  private readonly signal: SparseVector;
  private readonly weights: SparseVector;

  constructor(vectors: readonly SparseVector[], job: Job) {
    const groups = groupsOf(vectors);
    const entryCount = total(groups.map(({ width }) => GROUP * width));
    const sampleCount = total(vectors.map(({ values }) => values.length));
    this.store = new VectorStore(entryCount + sampleCount + 2 * vectors.length);
    this.vectors = vectors.map((vector) => this.store.copyOf(vector));
    this.signal = this.store.zeros(0, vectors.length);
    this.weights = this.store.zeros(0, vectors.length);
    let entriesMade = 0;
    for (const { firstColumn, width } of groups) {
      checkpoint(job, entriesMade / entryCount);
      this.addRows(range(GROUP).map(() => this.store.zeros(firstColumn, width)));
      entriesMade += GROUP * width;
    }
    for (const [row, scale] of this.scales.entries()) {
      if (scale === 0) this.explicit.set(row, this.newDirection(row));
    }
    checkpoint(job, 1);
  }

  /** Q·x. */
  analyse(samples: Float64Array): Float64Array {
    const { store, signal, weights } = this;
    signal.values.set(samples);
    weights.values.fill(0);
    for (const [row, scale] of this.scales.entries()) {
      const rest = store.dot(this.vectors[row], signal) - store.dot(this.factor[row], weights);
      weights.values[row] = scale * rest;
    }
    const result = weights.values.slice();
    for (const [row, values] of this.explicit) {
      result[row] = total(values.map((value, n) => value * samples[n]));
    }
    return result;
  }

  /** Qᵀ·c. */
  synthesise(coefficients: Float64Array): Float64Array {
    const rest = coefficients.slice();
    const samples = new Float64Array(rest.length);
    for (let row = rest.length - 1; row >= 0; row--) {
      const weight = this.scales[row] * rest[row];
      addScaled(rest, this.factor[row], -weight);
      addScaled(samples, this.vectors[row], weight);
    }
    for (const [row, values] of this.explicit) {
      addScaled(samples, { start: 0, values }, coefficients[row]);
    }
    return samples;
  }

  private addRows(rows: readonly SparseVector[]): void {
    const { store, factor, scales } = this;
    const { start } = rows[0];
    const firstRow = factor.length;
    const group = this.vectors.slice(firstRow, firstRow + GROUP);
    for (let column = start; column < firstRow + group.length; column++) {
      if (column >= firstRow) this.finishRow(rows[column - firstRow]);
      const explained = store.dotFour(rows[0], factor[column]);
      for (let step = Math.max(0, column - firstRow + 1); step < group.length; step++) {
        const shared = store.dot(group[step], this.vectors[column]) - explained[step];
        rows[step].values[column - start] = scales[column] * shared;
      }
    }
  }

  private finishRow({ start, values }: SparseVector): void {
    const row = { start, values: values.subarray(0, this.factor.length - start) };
    const newEnergy = 1 - this.store.dot(row, row);
    this.factor.push(row);
    this.scales.push(newEnergy < LEAST_NEW_ENERGY ? 0 : 1 / Math.sqrt(newEnergy));
  }

  /** What is left of a vector once all rows so far are taken out, twice over for accuracy. */
  private newDirection(row: number): Float64Array {
    // A trace of noise leaves something even of a vector that is wholly dependent.
    const random = seededRandom(row);
    let values = new Float64Array(this.vectors.length).map(() => 1e-8 * gaussian(random));
    addScaled(values, this.vectors[row], 1);
    for (let pass = 0; pass < 2; pass++) {
      addScaled(values, { start: 0, values: this.synthesise(this.analyse(values)) }, -1);
      const norm = Math.sqrt(total(values.map((value) => value * value)));
      values = values.map((value) => value / norm);
    }
    return values;
  }
}

/** For each group of rows of L, the columns that can be other than zero. */
function groupsOf(vectors: readonly SparseVector[]): { firstColumn: number; width: number }[] {
  return range(Math.ceil(vectors.length / GROUP)).map((index) => {
    const group = vectors.slice(GROUP * index, GROUP * (index + 1));
    const start = Math.min(...group.map((vector) => vector.start));
    const firstColumn = vectors.findIndex((vector) => endOf(vector) > start);
    return { firstColumn, width: GROUP * (index + 1) - firstColumn };
  });
}

function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

function addScaled(target: Float64Array, { start, values }: SparseVector, weight: number): void {
  if (weight === 0) return;
  for (let n = 0; n < values.length; n++) target[start + n] += weight * values[n];
}
