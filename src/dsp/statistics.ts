export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

export function meanSquare(values: ArrayLike<number>): number {
  return dot(values, values) / Math.max(1, values.length);
}

/** The value that the share `fraction` of the values lies below. */
export function quantile(values: Float64Array, fraction: number): number {
  return values.toSorted()[Math.floor(fraction * (values.length - 1))];
}

export function indexOfLargest(values: ArrayLike<number>, from = 0, to = values.length): number {
  let largest = from;
  for (let n = from + 1; n < to; n++) if (values[n] > values[largest]) largest = n;
  return largest;
}

export function largestMagnitude(values: ArrayLike<number>, centre = 0): number {
  let largest = 0;
  for (let n = 0; n < values.length; n++) largest = Math.max(largest, Math.abs(values[n] - centre));
  return largest;
}

/** The mean square within `radius` of each value. Sums afresh, as the values may span 150 dB. */
export function localPower(values: Float64Array, radius: number): Float64Array {
  const powers = new Float64Array(values.length);
  for (let n = 0; n < values.length; n++) {
    const from = Math.max(0, n - radius);
    const to = Math.min(values.length, n + radius + 1);
    let sum = 0;
    for (let k = from; k < to; k++) sum += values[k] * values[k];
    powers[n] = sum / (to - from);
  }
  return powers;
}

export function powerToDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

export function mean(values: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < values.length; n++) sum += values[n];
  return sum / values.length;
}
