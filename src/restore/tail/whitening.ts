// Generalised least squares in the low band: a tail is judged by what is left after the music's
// own predictable part, so a bass note that was already sounding is not mistaken for it.
import { range } from '../../core/numbers';
import { dot } from '../../dsp/statistics';
import { correlate, solveSymmetric, type Predictor } from '../kernel';
import { forwardError } from '../prediction';
import type { LowBand } from './low-band';

export interface Regression {
  readonly weights: Float64Array;
  readonly residual: Float64Array;
  /** The squared residual, plus the cost of the weights under their prior. */
  readonly misfit: number;
}

export function addScaled(target: Float64Array, source: Float64Array, scale: number): void {
  const length = Math.min(target.length, source.length);
  for (let n = 0; n < length; n++) target[n] += scale * source[n];
}

export function combine(shapes: readonly Float64Array[], weights: Float64Array): Float64Array {
  const sum = new Float64Array(shapes[0].length);
  shapes.forEach((shape, index) => addScaled(sum, shape, weights[index]));
  return sum;
}

/** The lower triangle of the columns' inner products. */
export function gramOf(columns: readonly Float64Array[]): Float64Array {
  const size = columns.length;
  const gram = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) gram[i * size + j] = dot(columns[i], columns[j]);
  }
  return gram;
}

/** Least squares, with each weight drawn from a normal distribution of the given variance. */
export function regress(
  columns: readonly Float64Array[],
  target: Float64Array,
  variance: number,
): Regression {
  const gram = gramOf(columns);
  columns.forEach((_, i) => (gram[i * columns.length + i] += 1 / variance));
  const products = Float64Array.from(columns, (column) => dot(column, target));
  const weights = solveSymmetric(gram, products)?.x ?? new Float64Array(columns.length);
  const residual = target.slice();
  columns.forEach((column, i) => addScaled(residual, column, -weights[i]));
  return { weights, residual, misfit: dot(residual, residual) + dot(weights, weights) / variance };
}

/** The prediction error that each spoilt knot causes, from the first of them on. */
export function responsesToBurst(band: LowBand, music: Predictor): Float64Array[] {
  const count = band.burstKnotsBefore + band.burstKnotsAfter;
  const filter = music.taps.toReversed();
  return range(count).map((knot) => {
    const response = new Float64Array(count + music.order);
    response.set(filter, knot);
    return response;
  });
}

/** Maps curves to a space where the music is white noise of variance 1 and the burst is absent. */
export class Whitening {
  /** The low band itself in that space. */
  readonly target: Float64Array;
  private readonly burstAxes: Float64Array[] = [];
  private readonly input: Float64Array;
  private readonly lead: number;

  /** `scales` has the inverse of the error's deviation at each knot, from the first spoilt one. */
  constructor(
    band: LowBand,
    private readonly music: Predictor,
    private readonly scales: Float64Array,
  ) {
    this.lead = music.order + band.burstKnotsBefore;
    this.input = new Float64Array(music.order + scales.length);
    for (const response of responsesToBurst(band, music)) {
      const axis = this.withoutBurst(response.subarray(0, scales.length));
      const norm = Math.sqrt(dot(axis, axis));
      this.burstAxes.push(axis.map((value) => value / norm));
    }
    const first = band.origin - band.burstKnotsBefore;
    this.target = this.withoutBurst(forwardError(music, band.values, first, first + scales.length));
  }

  /** `curve` starts at knot 0. */
  apply(curve: Float64Array): Float64Array {
    this.input.set(curve.subarray(0, this.input.length - this.lead), this.lead);
    return this.withoutBurst(correlate(this.music.taps, this.input));
  }

  private withoutBurst(error: Float64Array): Float64Array {
    for (let n = 0; n < error.length; n++) error[n] *= this.scales[n];
    for (const axis of this.burstAxes) addScaled(error, axis, -dot(axis, error));
    return error;
  }
}
