// One frequency bin of independent vector analysis: iterative projection (Ono, 2011), in the form
// that allows more channels than sources (Scheibler and Ono, 2019).
import { range } from '../../core/numbers';
import { weightedProducts, type Rows } from '../../dsp/rows';
import { dot } from '../../dsp/statistics';
import {
  addScaled,
  factorise,
  hermitianFrom,
  innerProduct,
  loadDiagonal,
  multiply,
  solve,
} from '../../dsp/complex';
import { BAND_COUNT, type Activity } from './activity';

// Saved projects are replayed through `solveAfresh`, so these numbers are part of their format.
const LOADING = 1e-6;
const SOLO_STEPS = 4;
const JOINT_STEPS = 5;

/**
 * Finds the filters w that give each source as wᴴx, from how loud each source is in each frame.
 * With C the covariance of x, and V its covariance with the source's loud frames weighted down,
 * a step is w ← V⁻¹a, where a is the source's column of the mixing matrix C W (Wᴴ C W)⁻¹.
 */
export class BinSolver {
  private readonly weights: Float32Array[];
  private readonly evenWeights: Float32Array;
  private readonly products: Float64Array;
  private readonly covariance: Float64Array;
  private readonly weightedFactors: Float64Array[];
  /** C w, for each source. */
  private readonly responses: Float64Array[];
  private readonly gram: Float64Array;
  private readonly gramColumn: Float64Array;
  private readonly column: Float64Array;

  /** `activities` holds each source's power in each frame, all above zero. */
  private constructor(channelCount: number, activities: readonly Float32Array[]) {
    const frameCount = activities[0].length;
    this.weights = activities.map((powers) => powers.map((power) => 1 / (power * frameCount)));
    this.evenWeights = new Float32Array(frameCount).fill(1 / frameCount);
    this.products = new Float64Array(4 * channelCount ** 2);
    this.covariance = new Float64Array(2 * channelCount ** 2);
    this.weightedFactors = activities.map(() => this.covariance.slice());
    this.column = new Float64Array(2 * channelCount);
    this.responses = activities.map(() => this.column.slice());
    this.gram = new Float64Array(2 * activities.length ** 2);
    this.gramColumn = new Float64Array(2 * activities.length);
  }

  /** A solver for each band of these sources' activities. */
  static forBands(channelCount: number, sources: readonly Activity[]): BinSolver[] {
    return range(BAND_COUNT).map(
      (band) =>
        new BinSolver(
          channelCount,
          sources.map((activity) => activity[band]),
        ),
    );
  }

  /** Takes up a bin, and moves each of its filters one step nearer to independence. */
  improve(bin: Rows, filters: readonly Float64Array[]): void {
    this.takeUp(bin);
    filters.forEach((filter, source) => multiply(this.covariance, filter, this.responses[source]));
    this.stepJointly(filters);
  }

  /** Takes up a bin, and finds its filters with no earlier guess. */
  solveAfresh(bin: Rows): Float64Array[] {
    this.takeUp(bin);
    const filters = this.responses.map((response, source) => {
      const filter = new Float64Array(response.length).fill(1);
      multiply(this.covariance, filter, response);
      for (let step = 0; step < SOLO_STEPS; step++) this.project(source, response, filter);
      return filter;
    });
    for (let step = 0; step < JOINT_STEPS; step++) this.stepJointly(filters);
    return filters;
  }

  /** Each source's gain into each channel, for the filters of the bin last taken up. */
  mixingColumns(filters: readonly Float64Array[]): Float64Array[] {
    this.factoriseGram(filters);
    return range(filters.length).map((source) => this.mixingColumn(source).slice());
  }

  private takeUp(bin: Rows): void {
    const measure = (weights: Float32Array, out: Float64Array): void =>
      loadDiagonal(hermitianFrom(weightedProducts(bin, weights, this.products), out), LOADING);
    measure(this.evenWeights, this.covariance);
    this.weightedFactors.forEach((factor, source) => {
      measure(this.weights[source], factor);
      factorise(factor);
    });
  }

  private stepJointly(filters: readonly Float64Array[]): void {
    for (let source = 0; source < filters.length; source++) {
      this.factoriseGram(filters);
      this.project(source, this.mixingColumn(source), filters[source]);
    }
  }

  /** w ← V⁻¹a, scaled so that wᴴ V w = 1. */
  private project(source: number, column: Float64Array, filter: Float64Array): void {
    filter.set(column);
    solve(this.weightedFactors[source], filter);
    const scale = 1 / Math.sqrt(dot(filter, column));
    for (let i = 0; i < filter.length; i++) filter[i] *= scale;
    multiply(this.covariance, filter, this.responses[source]);
  }

  private factoriseGram(filters: readonly Float64Array[]): void {
    for (let i = 0; i < filters.length; i++) {
      for (let j = 0; j <= i; j++) {
        innerProduct(filters[i], this.responses[j], this.gram, 2 * (i * filters.length + j));
      }
    }
    // In a bin that holds one sound only, all the filters start out alike.
    loadDiagonal(this.gram, LOADING ** 2);
    factorise(this.gram);
  }

  private mixingColumn(source: number): Float64Array {
    const { column, gramColumn, responses } = this;
    gramColumn.fill(0)[2 * source] = 1;
    solve(this.gram, gramColumn);
    column.fill(0);
    for (let k = 0; k < responses.length; k++) {
      addScaled(column, responses[k], gramColumn[2 * k], gramColumn[2 * k + 1]);
    }
    return column;
  }
}
