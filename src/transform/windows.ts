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
  const energy = window.reduce((total, value) => total + value * value, 0);
  return Math.sqrt(6 / (window.length * energy));
}
