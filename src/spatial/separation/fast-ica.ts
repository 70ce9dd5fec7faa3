// Symmetric FastICA (Hyvärinen, 1999), on signals whose mean is zero.
import { Matrix } from 'ml-matrix';
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { gaussian, type Random } from '../../dsp/random';
import { crossProducts, emptyRows, mixRows, rowOf, type Rows } from '../../dsp/rows';
import { dot } from '../../dsp/statistics';
import { principalAxes, scaled, squareMatrix } from '../../dsp/vectors';

const START_JITTER = 0.15;
/** A source may pass for Gaussian at first, so the search is given time to find it. */
const LEAST_ITERATIONS = 12;
const MOST_ITERATIONS = 100;
/** The search ends once no component turns by more than about 0.1°. */
const TOLERANCE = 2e-6;
/** Axes this far below the strongest hold only rounding errors. */
const EMPTY_AXIS_POWER = 1e-6;

/** The contrast is √(SOFTNESS + y²): log cosh's shape, with a sharper tip that suits sound. */
const SOFTNESS = 0.1;
/** A Gaussian scores 0, a steady tone about 0.3, and speech 0.5 or more. */
const LEAST_NON_GAUSSIANITY = 0.05;

export interface Component {
  /** Weights on the channels that give the component, with unit variance. */
  readonly unmixing: number[];
  /** The component's gain into each channel. */
  readonly mixing: number[];
  /** ICA cannot tell Gaussian components apart. They are returned as principal axes. */
  readonly isGaussian: boolean;
}

export interface IcaResult {
  readonly components: Component[];
  readonly hasConverged: boolean;
}

/** The nearest matrix with orthonormal rows: (W Wᵀ)^−½ W. */
function orthonormalised(rows: Matrix): Matrix {
  const axes = principalAxes(rows.mmul(rows.transpose()));
  const root = new Matrix(axes.map(({ power, axis }) => scaled(axis, power ** -0.25)));
  return root.transpose().mmul(root).mmul(rows);
}

/** Replaces y with the contrast's slope g(y). Gives the means of g′(y) and of y · g(y). */
function applySlope(values: Float32Array): { curvature: number; pull: number } {
  let curvature = 0;
  let pull = 0;
  for (let n = 0; n < values.length; n++) {
    const y = values[n];
    const inverse = 1 / Math.sqrt(SOFTNESS + y * y);
    values[n] = y * inverse;
    curvature += inverse * inverse * inverse;
    pull += y * y * inverse;
  }
  return { curvature: (SOFTNESS * curvature) / values.length, pull: pull / values.length };
}

/** The rotation that makes white signals independent. */
function rotate(
  white: Rows,
  random: Random,
  job: Job,
): { rotation: Matrix; gaussians: boolean[]; hasConverged: boolean } {
  const indices = range(white.count);
  const slopes = emptyRows(white.count, white.length);
  // Starting near the principal axes keeps a few sources from being lost among many axes of noise.
  const start = indices.map((i) =>
    indices.map((j) => Number(i === j) + START_JITTER * gaussian(random)),
  );
  let rotation = orthonormalised(new Matrix(start));
  for (let iteration = 1; ; iteration++) {
    checkpoint(job, iteration / MOST_ITERATIONS);
    mixRows(rotation.to1DArray(), white, slopes);
    const means = indices.map((index) => applySlope(rowOf(slopes, index)));
    // w ← E[z g(wᵀz)] − E[g′(wᵀz)] w
    const updates = squareMatrix(crossProducts(slopes, white))
      .div(white.length)
      .sub(rotation.clone().mulColumnVector(means.map(({ curvature }) => curvature)))
      .to2DArray();
    // By Stein's lemma the two means agree for a Gaussian.
    const gaussians = means.map((m) => Math.abs(m.curvature - m.pull) < LEAST_NON_GAUSSIANITY);
    // Gaussian components wander for ever. Made small, they give way and do not jostle the rest.
    const weighted = updates.map((row, i) =>
      gaussians[i] ? scaled(row, 1e-3 / Math.hypot(...row)) : row,
    );
    const next = orthonormalised(new Matrix(weighted));
    const turns = indices.map(
      (index) => 1 - Math.abs(dot(next.getRow(index), rotation.getRow(index))),
    );
    const hasConverged =
      iteration >= LEAST_ITERATIONS && turns.every((turn, i) => gaussians[i] || turn < TOLERANCE);
    rotation = next;
    if (hasConverged || iteration === MOST_ITERATIONS) return { rotation, gaussians, hasConverged };
  }
}

/** As many components as there are independent channels. */
export function fastIca(signals: Rows, random: Random, job: Job = {}): IcaResult {
  const covariance = squareMatrix(crossProducts(signals)).div(signals.length);
  const axes = principalAxes(covariance).filter(
    ({ power }, _, [strongest]) => power > EMPTY_AXIS_POWER * strongest.power,
  );
  if (axes.length === 0) return { components: [], hasConverged: true };
  const whitening = new Matrix(axes.map(({ power, axis }) => scaled(axis, power ** -0.5)));
  const white = mixRows(whitening.to1DArray(), signals);
  const { rotation, gaussians, hasConverged } = rotate(white, random, job);

  const componentsOf = (unmixing: Matrix, isGaussian: boolean): Component[] => {
    const mixing = unmixing.mmul(covariance).to2DArray();
    return unmixing.to2DArray().map((row, i) => ({ unmixing: row, mixing: mixing[i], isGaussian }));
  };
  const rows = rotation.mmul(whitening).to2DArray();
  const components = [false, true].flatMap((isGaussian) => {
    const group = new Matrix(rows.filter((_, index) => gaussians[index] === isGaussian));
    if (group.rows === 0) return [];
    return componentsOf(isGaussian ? alongPrincipalAxes(group, covariance) : group, isGaussian);
  });
  return { components, hasConverged };
}

function alongPrincipalAxes(unmixing: Matrix, covariance: Matrix): Matrix {
  const mixing = unmixing.mmul(covariance);
  const axes = principalAxes(mixing.mmul(mixing.transpose()));
  return new Matrix(axes.map(({ axis }) => axis)).mmul(unmixing);
}
