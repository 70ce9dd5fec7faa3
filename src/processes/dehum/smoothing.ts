// Smoothers for series of one value a frame. A weight is the inverse of a value's variance.

/** Keeps a series of which nothing is known finite. */
const LEAST_WEIGHT = 1e-60;

/** Passes of 1, 2, 1, in place. */
export function blur(values: Float64Array, passes: number): Float64Array {
  const last = values.length - 1;
  for (let pass = 0; pass < passes; pass++) {
    let before = values[0];
    for (let n = 0; n <= last; n++) {
      const own = values[n];
      values[n] = 0.25 * (before + 2 * own + values[n < last ? n + 1 : n]);
      before = own;
    }
  }
  return values;
}

/**
 * The Kalman smoother of a random walk whose steps have the variance `wander`, for several series
 * with the same weights. Gives their means, and the variance of each mean.
 */
export function smoothWalks(
  series: readonly Float64Array[],
  weights: Float64Array,
  wander: number,
): { means: Float64Array[]; variances: Float64Array } {
  const { length } = weights;
  // The share of what is known so far that survives each step, forwards and backwards.
  const [onward, backward] = [new Float64Array(length), new Float64Array(length)];
  const variances = new Float64Array(length);
  for (let n = 0, known = 0; n < length; n++) {
    variances[n] = known += weights[n];
    known *= onward[n] = 1 / (1 + wander * known);
  }
  for (let n = length - 1, known = 0; n >= 0; n--) {
    variances[n] = 1 / (variances[n] + known + LEAST_WEIGHT);
    known += weights[n];
    known *= backward[n] = 1 / (1 + wander * known);
  }
  const means = series.map((values) => {
    const sums = new Float64Array(length);
    for (let n = 0, sum = 0; n < length; n++) {
      sums[n] = sum += weights[n] * values[n];
      sum *= onward[n];
    }
    for (let n = length - 1, sum = 0; n >= 0; n--) {
      sums[n] = (sums[n] + sum) * variances[n];
      sum = (sum + weights[n] * values[n]) * backward[n];
    }
    return sums;
  });
  return { means, variances };
}

/** Whittaker's smoother: the curve nearest the values whose second differences have the variance `bend`. */
export function smoothCurve(
  values: Float64Array,
  weights: Float64Array,
  bend: number,
): Float64Array {
  const { length } = values;
  // LDLᵀ of the five bands. The arrays start two places early, so that no row is a special case.
  const [pivots, nears, fars, curve] = [0, 1, 2, 3].map(() => new Float64Array(length + 4));
  const bends = (n: number): number => Number(n >= 1 && n <= length - 2);
  for (let n = 0, at = 2; n < length; n++, at++) {
    const weight = bend * weights[n] + 1e-12;
    const own = weight + bends(n - 1) + 4 * bends(n) + bends(n + 1);
    pivots[at] = own - nears[at - 1] ** 2 * pivots[at - 1] - fars[at - 2] ** 2 * pivots[at - 2];
    nears[at] =
      (-2 * (bends(n) + bends(n + 1)) - nears[at - 1] * fars[at - 1] * pivots[at - 1]) / pivots[at];
    fars[at] = bends(n + 1) / pivots[at];
    curve[at] = weight * values[n] - nears[at - 1] * curve[at - 1] - fars[at - 2] * curve[at - 2];
  }
  for (let at = length + 1; at >= 2; at--)
    curve[at] = curve[at] / pivots[at] - nears[at] * curve[at + 1] - fars[at] * curve[at + 2];
  return curve.subarray(2, length + 2);
}
