// Float32 short-time spectra inside a kernel's memory, for kernels that work on them in place.
import type { Span } from '../core/span';
import type { Kernel, Routines } from './kernel';
import { dualWindow, hann } from './windows';

/** A kernel has them by `export { analyse, synthesise } from './fourier/stft'`. */
export type StftRoutines = Routines<'analyse' | 'synthesise'>;

/** Neighbouring frames, and the samples that they cover. Frame t starts at sample t · hop. */
export interface FrameRun extends Span {
  readonly count: number;
}

/**
 * One frame size, hop and window, good to about −130 dB. A frame's spectrum is two rows, of real
 * and of imaginary parts, as kernels/fourier/real-fft.ts describes. Frames lie on a grid that
 * starts at the recording's first sample, so a frame is the same whichever block asks for it.
 */
export class Stft {
  /** From 0 Hz to Nyquist. */
  readonly binCount: number;
  /** The floats in a row: the bins, and three zeros that fill the last vector. */
  readonly rowLength: number;
  readonly rowBytes: number;
  readonly frameBytes: number;
  /** The mean power of a bin, for white noise of power 1. */
  readonly windowEnergy: number;
  private readonly tables: Float32Array;

  /** `size` is a power of two from 32, and `hop` divides it. Making one is slow, so keep it. */
  constructor(
    readonly size: number,
    readonly hop: number = size / 4,
    taper: Float64Array = hann(size),
  ) {
    this.binCount = size / 2 + 1;
    this.rowLength = size / 2 + 4;
    this.rowBytes = 4 * this.rowLength;
    this.frameBytes = 2 * this.rowBytes;
    this.windowEnergy = taper.reduce((sum, weight) => sum + weight * weight, 0);
    const synthesis = dualWindow(taper, hop).map((weight) => weight / size);
    this.tables = planOf(size, hop, taper, synthesis);
  }

  /** All frames that touch the span, and `extra` more on either side. */
  framesOver({ startSample, endSample }: Span, extra: number = 0): FrameRun {
    const first = Math.floor((startSample - this.size) / this.hop) + 1 - extra;
    const last = Math.ceil(endSample / this.hop) - 1 + extra;
    return {
      startSample: first * this.hop,
      endSample: last * this.hop + this.size,
      count: last - first + 1,
    };
  }

  /** The address of the `plan` that the routines of kernels/fourier take. */
  placePlan(kernel: Kernel): number {
    return kernel.placeFloats(this.tables);
  }
}

/** The layout is described in kernels/fourier/real-fft.ts. */
function planOf(
  size: number,
  hop: number,
  analysis: Float64Array,
  synthesis: Float64Array,
): Float32Array {
  const plan = new Float32Array(16 + 5.25 * size + 32);
  plan.set([size, hop]);
  plan.set(analysis, 16);
  plan.set(synthesis, 16 + size);
  let at = 16 + 2 * size;
  const addRoots = (first: number, turns: number): void => {
    for (let lane = 0; lane < 4; lane++) {
      plan[at + lane] = Math.cos(2 * Math.PI * turns * (first + lane));
      plan[at + lane + 4] = -Math.sin(2 * Math.PI * turns * (first + lane));
    }
    at += 8;
  };
  for (let p = 0; p < size / 8; p += 4) for (const j of [1, 2, 3]) addRoots(p, (2 * j) / size);
  for (let k = 0; k < size / 4; k += 4) addRoots(k, 1 / size);
  return plan;
}
