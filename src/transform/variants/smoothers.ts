// What can stand in for the exponential smoothing across bins.
import { range } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { alphaOf, coupled } from '../windows';

export const SMOOTHERS = ['exponential', 'average', 'savitzky-golay', 'median'] as const;
export type Smoother = (typeof SMOOTHERS)[number];

/** The bins on each side of a moving average that has the variance of one exponential pass. */
export function radiusOf(size: number, lambda: number): number {
  const alpha = alphaOf(size, lambda);
  const variance = (2 * (1 - alpha)) / alpha ** 2;
  return Math.round(Math.sqrt(3 * variance + 0.25) - 0.5);
}

/** The weight at `distance` of the parabola that is fitted to `radius` points on each side. */
function savitzkyGolay(distance: number, radius: number): number {
  const numerator = 3 * (3 * radius ** 2 + 3 * radius - 1 - 5 * distance ** 2);
  return numerator / ((4 * radius ** 2 - 1) * (2 * radius + 3));
}

/** `base` times the window that a linear smoother amounts to, which is its kernel's transform. */
export function smoothedWindow(
  base: Float64Array,
  smoother: Exclude<Smoother, 'median'>,
  lambda: number,
  passes: number,
): Float64Array {
  if (smoother === 'exponential') return coupled(base, lambda, passes);
  const size = base.length;
  const radius = radiusOf(size, lambda);
  const kernel = new Float64Array(size);
  for (const distance of range(radius + 1))
    kernel[distance] = kernel[(size - distance) % size] =
      smoother === 'average' ? 1 / (2 * radius + 1) : savitzkyGolay(distance, radius);
  const bins = Fft.ofSize(size).forwardReal(kernel);
  return base.map((value, n) => value * bins[2 * Math.abs(n - size / 2)] ** passes);
}

/** The running median round a circle of complex bins, of each part alone. Re and im are interleaved. */
export function runningMedian(bins: Float64Array, radius: number): Float64Array {
  const count = bins.length / 2;
  const result = new Float64Array(bins.length);
  for (const part of [0, 1]) {
    const valueAt = (bin: number): number => bins[2 * ((bin + count) % count) + part];
    const sorted = Float64Array.from(range(2 * radius + 1), (n) => valueAt(n - radius)).sort();
    for (let bin = 0; bin < count; bin++) {
      result[2 * bin + part] = sorted[radius];
      replaceSorted(sorted, valueAt(bin - radius), valueAt(bin + radius + 1));
    }
  }
  return result;
}

function replaceSorted(sorted: Float64Array, leaving: number, entering: number): void {
  let at = sorted.indexOf(leaving);
  for (; at > 0 && sorted[at - 1] > entering; at--) sorted[at] = sorted[at - 1];
  for (; at < sorted.length - 1 && sorted[at + 1] < entering; at++) sorted[at] = sorted[at + 1];
  sorted[at] = entering;
}
