// The time windows that smoothing across bins amounts to. Index n is the lag n − size/2.

/** The weight of the newest bin in the recurrence Y[k] = α·M[k] + (1 − α)·Y[k − 1]. */
export function alphaOf(size: number, lambda: number): number {
  return (size / 16) ** -lambda;
}

/** cos²(πτ / length), and zero beyond ±length/2. */
export function taper(size: number, length: number = size): Float64Array {
  return new Float64Array(size).map((_, n) => {
    const turn = (n - size / 2) / length;
    return Math.abs(turn) < 0.5 ? Math.cos(Math.PI * turn) ** 2 : 0;
  });
}

/** `base` times w(τ) = (α² / (α² + 4(1 − α)·sin²(πτ/N)))^passes. */
export function coupled(base: Float64Array, lambda: number, passes: number): Float64Array {
  const size = base.length;
  const alpha = alphaOf(size, lambda);
  const steepness = (4 * (1 - alpha)) / alpha ** 2;
  return base.map(
    (value, n) => value / (1 + steepness * Math.cos((Math.PI * n) / size) ** 2) ** passes,
  );
}

/** Makes white noise as bright through `window` as through a Hann window that reads a sine as 1. */
export function levelGain(window: Float64Array): number {
  return Math.sqrt(6 / (window.length * energyOf(window)));
}

/** How far a click's power strays from its mean, as a share, when slots lie `hop` apart. */
export function ripple(window: Float64Array, hop: number): number {
  const step = (2 * Math.PI) / Math.max(2, hop);
  const centre = window.length / 2;
  const swing = window.reduce(
    (sum, value, n) => sum + value ** 2 * Math.cos(step * (n - centre)),
    0,
  );
  return (2 * Math.abs(swing)) / energyOf(window);
}

/**
 * The root of the sum of `hop` squared copies of `window`, each one sample after the last. A click
 * has as much power through it as through all those slots together, wherever the click falls.
 */
export function spread(window: Float64Array, hop: number): Float64Array {
  const lead = Math.floor(hop / 2);
  const power = (n: number): number => (n >= 0 && n < window.length ? window[n] ** 2 : 0);
  let sum = energyOf(window.subarray(0, lead));
  return window.map((_, n) => {
    sum += power(n + lead) - power(n + lead - hop);
    return Math.sqrt(Math.max(0, sum));
  });
}

/** The variance, in bins², of a tone's power spectrum through `window`. */
export function toneVariance(window: Float64Array): number {
  const size = window.length;
  const slopes = window.map((value, n) => window[(n + 1) % size] - value);
  return ((size / (2 * Math.PI)) ** 2 * energyOf(slopes)) / energyOf(window);
}

function energyOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}
