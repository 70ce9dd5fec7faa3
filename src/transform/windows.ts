// The time windows that smoothing across bins amounts to. Index n is the lag n − size/2.
// Every step of λ makes several within a frame of the page, hence the plain loops.
import { RecentMap, remembered } from '../core/memo';
import { dot } from '../dsp/statistics';
import { hann } from '../dsp/windows';

const hannWindows = new Map<number, Float64Array>();
/** A zoom and its drafts need about a dozen. */
const tapers = new RecentMap<string, Float64Array>(32);

/** The taper of the seam-free view. It is shared, and must not be changed. */
export function frameTaper(size: number): Float64Array {
  return remembered(hannWindows, size, () => hann(size));
}

/** The weight of the newest bin in the recurrence Y[k] = α·M[k] + (1 − α)·Y[k − 1]. */
export function alphaOf(size: number, lambda: number): number {
  return (size / 16) ** -lambda;
}

/** cos²(πτ / length), and zero beyond ±length/2. It is shared, and must not be changed. */
export function taper(size: number, length: number = size): Float64Array {
  return remembered(tapers, `${size},${length}`, () =>
    new Float64Array(size).map((_, n) => {
      const turn = (n - size / 2) / length;
      return Math.abs(turn) < 0.5 ? Math.cos(Math.PI * turn) ** 2 : 0;
    }),
  );
}

/** `base` times w(τ) = (α² / (α² + 4(1 − α)·sin²(πτ/N)))^passes. */
export function coupled(base: Float64Array, lambda: number, passes: number): Float64Array {
  const size = base.length;
  const alpha = alphaOf(size, lambda);
  const steepness = (4 * (1 - alpha)) / alpha ** 2;
  const cosineSquared = frameTaper(size);
  const window = new Float64Array(size);
  for (let n = 0; n < size; n++) {
    const onePass = 1 / (1 + steepness * (1 - cosineSquared[n]));
    let value = base[n];
    for (let pass = 0; pass < passes; pass++) value *= onePass;
    window[n] = value;
  }
  return window;
}

/** Makes white noise as bright through `window` as through a Hann window that reads a sine as 1. */
export function levelGain(window: Float64Array): number {
  return Math.sqrt(6 / (window.length * energyOf(window)));
}

/** `window` times its `levelGain`. */
export function levelled(window: Float64Array): Float32Array {
  const gain = levelGain(window);
  const result = new Float32Array(window.length);
  for (let n = 0; n < window.length; n++) result[n] = gain * window[n];
  return result;
}

/** How far a click's power strays from its mean, as a share, when slots lie `hop` apart. */
export function ripple(window: Float64Array, hop: number): number {
  const step = (2 * Math.PI) / Math.max(2, hop);
  const twiceCos = 2 * Math.cos(step);
  let cos = Math.cos((step * window.length) / 2);
  let lastCos = Math.cos(step * (window.length / 2 + 1));
  let swing = 0;
  for (let n = 0; n < window.length; n++) {
    swing += window[n] * window[n] * cos;
    const next = twiceCos * cos - lastCos;
    lastCos = cos;
    cos = next;
  }
  return (2 * Math.abs(swing)) / energyOf(window);
}

/**
 * The root of the sum of `hop` squared copies of `window`, each one sample after the last. A click
 * has as much power through it as through all those slots together, wherever the click falls.
 */
export function spread(window: Float64Array, hop: number): Float64Array {
  const lead = Math.floor(hop / 2);
  const size = window.length;
  const result = new Float64Array(size);
  let sum = energyOf(window.subarray(0, lead));
  for (let n = 0; n < size; n++) {
    const entering = n + lead < size ? window[n + lead] : 0;
    const leaving = n + lead >= hop ? window[n + lead - hop] : 0;
    sum += entering * entering - leaving * leaving;
    result[n] = Math.sqrt(Math.max(0, sum));
  }
  return result;
}

/** The variance, in bins², of a tone's power spectrum through `window`. */
export function toneVariance(window: Float64Array): number {
  const size = window.length;
  let slopeEnergy = (window[0] - window[size - 1]) ** 2;
  for (let n = 1; n < size; n++) slopeEnergy += (window[n] - window[n - 1]) ** 2;
  return ((size / (2 * Math.PI)) ** 2 * slopeEnergy) / energyOf(window);
}

function energyOf(values: Float64Array): number {
  return dot(values, values);
}
