// Second-order recursive filters, designed by the bilinear transform and run in float64.
import binary from '../../kernels/biquads.ts?wasm';
import { range } from '../core/numbers';
import { sharedKernel, type Routines } from './kernel';

/** H(z) = (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
export type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

/** An analogue section, (low + band·s/q + high·s²) / (1 + s/q + s²). Absent gains are zero. */
export interface Prototype {
  readonly q: number;
  readonly low?: number;
  readonly band?: number;
  readonly high?: number;
}

export type Pass = 'high' | 'low';

const UNCHANGED: Biquad = [1, 0, 0, 0, 0];
/** A start-up transient has gone once it is below what 24 bits hold. */
const SETTLED = 1e-8;
const FRAME_BYTES = 16;

const biquadKernel =
  sharedKernel<Routines<'interleave' | 'deinterleave' | 'runTwoSections'>>(binary);

/** The analogue frequency that the bilinear transform takes to `hz`. */
export function prewarped(hz: number, sampleRate: number): number {
  return Math.tan((Math.PI * hz) / sampleRate);
}

/** The section whose s = j lies at the prewarped frequency `k`. */
export function bilinear({ q, low = 0, band = 0, high = 0 }: Prototype, k: number): Biquad {
  const a0 = 1 + k / q + k * k;
  return [
    (high + (band * k) / q + low * k * k) / a0,
    (2 * (low * k * k - high)) / a0,
    (high - (band * k) / q + low * k * k) / a0,
    (2 * (k * k - 1)) / a0,
    (1 - k / q + k * k) / a0,
  ];
}

/** Maximally flat, 3 dB down at the prewarped frequency `k`, and 6 dB an octave for each order. */
export function butterworth(pass: Pass, order: number, k: number): Biquad[] {
  const pairs = range(order >> 1).map((pair) => {
    const q = 1 / (2 * Math.sin((Math.PI * (2 * pair + 1)) / (2 * order)));
    return bilinear({ q, [pass]: 1 }, k);
  });
  if (order % 2 === 0) return pairs;
  const [b0, b1] = pass === 'low' ? [k, k] : [1, -1];
  return [...pairs, [b0 / (1 + k), b1 / (1 + k), 0, (k - 1) / (1 + k), 0]];
}

/** How many samples it takes for the filter to forget where it started. */
export function settlingLength(sections: readonly Biquad[]): number {
  const radii = sections.map(([, , , a1, a2]) =>
    a1 * a1 < 4 * a2 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(a1 * a1 - 4 * a2)) / 2,
  );
  return 2 * sections.length + Math.ceil(Math.log(SETTLED) / Math.log(Math.max(0, ...radii)));
}

/** Runs the sections over channels of one length, in place and from rest. */
export function applyBiquads(
  channels: readonly Float32Array[],
  sections: readonly Biquad[],
  direction: 'forwards' | 'forwards and back' = 'forwards',
): void {
  for (let first = 0; first < channels.length; first += 2) {
    const [left, right = left] = channels.slice(first, first + 2);
    const { length } = left;
    const kernel = biquadKernel();
    const { interleave, runTwoSections, deinterleave } = kernel.exports;
    const rows = [left, right].map((samples) => kernel.placeFloats(samples));
    const frames = kernel.reserve(FRAME_BYTES * length);
    interleave(frames, ...rows, length);
    for (let index = 0; index < sections.length; index += 2) {
      const two = kernel.placeDoubles([...sections[index], ...(sections[index + 1] ?? UNCHANGED)]);
      runTwoSections(frames, FRAME_BYTES, length, two);
      if (direction === 'forwards and back')
        runTwoSections(frames + FRAME_BYTES * (length - 1), -FRAME_BYTES, length, two);
    }
    deinterleave(frames, ...rows, length);
    left.set(kernel.floats(rows[0], length));
    right.set(kernel.floats(rows[1], length));
  }
}
