// Tails with no formula: a Gaussian process that is low in pitch and dies away, as a sum of
// wavelets. Its level, decay and slope are those that make the data most likely.
import { solveSymmetric } from '../kernel';
import { dot } from '../statistics';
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

/** Natural logarithms: of the variance at the start, of the decay time, and of the ratio between bands. */
type Prior = readonly number[];

export class RemainderSearch {
  private readonly columns: Float64Array[];
  private readonly gram: Float64Array;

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
    const evaluate = (prior: Prior) => ({ prior, ...this.posterior(prior, products) });
    let best = [-1, -4, -7, -10]
      .map((level) => evaluate([Math.log(this.variance) + level, Math.log(40), -0.5, 0]))
      .reduce((a, b) => (b.cost < a.cost ? b : a));
    for (const stride of [1, 1, 0.5]) {
      for (const [index, step] of [1.5, 0.5, 0.8, 0.3].entries()) {
        for (const direction of [1, -1]) {
          const from = best;
          for (let moves = 0; moves < 3; moves++) {
            const next = evaluate(
              best.prior.with(index, best.prior[index] + direction * stride * step),
            );
            if (
              next.cost > best.cost - 0.3 ||
              next.prior[1] > Math.log(110) ||
              next.prior[0] > Math.log(this.variance) + 1
            )
              break;
            best = next;
          }
          if (best !== from) break;
        }
      }
    }
    const shapes = WAVELETS.map(({ shape }) => shape);
    return { curve: combine(shapes, best.weights), cost: dot(residual, residual) + best.cost };
  }

  private posterior(
    [level, decay, slope, speedUp]: Prior,
    products: Float64Array,
  ): { weights: Float64Array; cost: number } {
    const size = WAVELETS.length;
    const matrix = this.gram.slice();
    let logPrior = 0;
    WAVELETS.forEach(({ time, band }, i) => {
      const logVariance = Math.max(
        -60,
        level + slope * (band - 1) - 2 * time * Math.exp(Math.max(0, speedUp) * band - decay),
      );
      matrix[i * size + i] += Math.exp(-logVariance);
      logPrior += logVariance;
    });
    const solution = solveSymmetric(matrix, products);
    if (!solution) return { weights: new Float64Array(size), cost: Infinity };
    return {
      weights: solution.x,
      cost: solution.logDeterminant + logPrior - dot(solution.x, products),
    };
  }
}
