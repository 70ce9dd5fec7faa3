// Tails with no formula: a Gaussian process that is low in pitch and dies away, as a sum of
// wavelets. Its level, decay and slope are those that make the data most likely.
import { dot } from '../../dsp/statistics';
import { solveSymmetric } from '../kernel';
import { MOST_KNOTS } from './knots';
import { combine, gramOf, type Whitening } from './whitening';

/** Each band's centre and width in cycles a knot, and the knots for which it may last. */
const BANDS = [
  [0, 0.024, 400],
  [0.022, 0.02, 400],
  [0.047, 0.03, 300],
  [0.085, 0.046, 220],
  [0.14, 0.066, 150],
  [0.24, 0.14, 30],
];

interface Wavelet {
  readonly time: number;
  readonly band: number;
  readonly shape: Float64Array;
}

const WAVELETS: Wavelet[] = BANDS.flatMap(([frequency, width, duration], band) => {
  const wavelets: Wavelet[] = [];
  for (let time = 0; time < duration; time += 0.8 / width) {
    for (const phase of frequency > 0 ? [0, Math.PI / 2] : [0]) {
      const shape = new Float64Array(MOST_KNOTS).map(
        (_, t) =>
          Math.exp(-((((t - time) * width) / 0.7) ** 2)) *
          Math.cos(2 * Math.PI * frequency * (t - time) + phase),
      );
      wavelets.push({ time, band, shape });
    }
  }
  return wavelets;
});

export interface Remainder {
  readonly curve: Float64Array;
  /** −2 ln of the evidence. */
  readonly cost: number;
}

/**
 * Natural logarithms of: the variance at the start, the decay time, the ratio of each band's
 * variance to the last, and how much faster each band decays than the last.
 */
type Prior = readonly number[];
const STEPS: Prior = [1.5, 0.5, 0.8, 0.3];
const LONGEST_DECAY = 110;
/** A step must lower the cost by this much. */
const LEAST_SAVING = 0.3;

interface Posterior {
  readonly prior: Prior;
  readonly weights: Float64Array;
  readonly cost: number;
}

export class RemainderSearch {
  private readonly columns: Float64Array[];
  private readonly gram: Float64Array;
  private readonly matrix = new Float64Array(WAVELETS.length ** 2);

  /** `variance` is about the most that the process may have at its start. */
  constructor(
    whitening: Whitening,
    private readonly variance: number,
  ) {
    this.columns = WAVELETS.map(({ shape }) => whitening.apply(shape));
    this.gram = gramOf(this.columns);
  }

  /** The posterior mean, given the whitened data that is still to be explained. */
  fit(residual: Float64Array): Remainder {
    const products = Float64Array.from(this.columns, (column) => dot(column, residual));
    let best = [-1, -4, -7, -10]
      .map((level) =>
        this.posterior([Math.log(this.variance) + level, Math.log(40), -0.5, 0], products),
      )
      .reduce((a, b) => (b.cost < a.cost ? b : a));
    for (const stride of [1, 1, 0.5]) {
      for (const [index, step] of STEPS.entries()) {
        const up = this.walk(best, index, stride * step, products);
        best = up === best ? this.walk(best, index, -stride * step, products) : up;
      }
    }
    const shapes = WAVELETS.map(({ shape }) => shape);
    return { curve: combine(shapes, best.weights), cost: dot(residual, residual) + best.cost };
  }

  /** Moves one of the prior's numbers by up to three steps, for as long as that helps. */
  private walk(from: Posterior, index: number, step: number, products: Float64Array): Posterior {
    let best = from;
    for (let moves = 0; moves < 3; moves++) {
      const prior = best.prior.with(index, best.prior[index] + step);
      const [level, decay, , speedUp] = prior;
      if (level > Math.log(this.variance) + 1 || decay > Math.log(LONGEST_DECAY) || speedUp < 0)
        break;
      const next = this.posterior(prior, products);
      if (next.cost > best.cost - LEAST_SAVING) break;
      best = next;
    }
    return best;
  }

  private posterior(prior: Prior, products: Float64Array): Posterior {
    const [level, decay, slope, speedUp] = prior;
    const size = WAVELETS.length;
    this.matrix.set(this.gram);
    let logPrior = 0;
    WAVELETS.forEach(({ time, band }, i) => {
      const fall = 2 * time * Math.exp(speedUp * band - decay);
      const logVariance = Math.max(-60, level + slope * (band - 1) - fall);
      this.matrix[i * size + i] += Math.exp(-logVariance);
      logPrior += logVariance;
    });
    const solution = solveSymmetric(this.matrix, products);
    if (!solution) return { prior, weights: new Float64Array(size), cost: Infinity };
    const cost = solution.logDeterminant + logPrior - dot(solution.x, products);
    return { prior, weights: solution.x, cost };
  }
}
