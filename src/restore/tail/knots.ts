// A tail is slow, so it is found and stored as a cubic B-spline with a knot about every millisecond.
import { correlate } from '../kernel';

export const MOST_KNOTS = 400;

export function knotSpacing(sampleRate: number): number {
  return Math.max(1, Math.round(sampleRate / 1000));
}

function bSpline(t: number): number {
  const distance = Math.abs(t);
  if (distance >= 2) return 0;
  return distance >= 1 ? (2 - distance) ** 3 / 6 : 2 / 3 - distance ** 2 * (1 - distance / 2);
}

const kernels = new Map<number, Float64Array>();

/** The spline's bump at every sample of its four spacings. */
function bump(spacing: number): Float64Array {
  const taps =
    kernels.get(spacing) ??
    Float64Array.from({ length: 4 * spacing }, (_, n) => bSpline(n / spacing - 2));
  kernels.set(spacing, taps);
  return taps;
}

/** The sound smoothed by the bump, at the knots `from` .. `to` − 1, where knot 0 is at `origin`. */
export function lowBand(
  samples: Float32Array,
  spacing: number,
  origin: number,
  from: number,
  to: number,
): Float64Array {
  const reach = samples.subarray(origin + (from - 2) * spacing, origin + (to + 1) * spacing);
  const band = correlate(bump(spacing), reach, spacing);
  for (let knot = 0; knot < band.length; knot++) band[knot] /= spacing;
  return band;
}

/** Undoes the smoothing of `lowBand` and that of `subtractSpline`, to 0.5% at 150 Hz. */
const SHARPEN = Float64Array.of(0.08, -0.6533, 2.1466, -0.6533, 0.08);

/** The knots, from knot −1, of the curve whose `lowBand` from knot 0 is `band`. */
export function knotsOf(band: Float64Array): Float64Array {
  const extended = new Float64Array(band.length + 5);
  extended.set(band, 3);
  for (let back = 1; back <= 3; back++) extended[3 - back] = band[0] - back * (band[1] - band[0]);
  return correlate(SHARPEN, extended);
}

/** Samples from the origin to where a spline of so many knots has come to rest. */
export function splineLength(knotCount: number, spacing: number): number {
  return knotCount * spacing;
}

/** Subtracts the spline from `origin` on, as far as it lies on `samples`. */
export function subtractSpline(
  samples: Float32Array,
  spacing: number,
  origin: number,
  knots: ArrayLike<number>,
): void {
  const taps = bump(spacing);
  const end = Math.min(samples.length, origin + splineLength(knots.length, spacing));
  for (let n = Math.max(0, origin); n < end; n++) {
    const first = Math.floor((n - origin) / spacing);
    const phase = n - origin - first * spacing;
    let value = 0;
    for (let k = 0; k < 4 && first + k < knots.length; k++) {
      value += knots[first + k] * taps[(3 - k) * spacing + phase];
    }
    samples[n] -= value;
  }
}
