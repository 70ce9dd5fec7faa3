// Editing through the transform. With a mask M, a filter gives the content of a region,
//   c[t] = Re(weight · Σ M[t,k]·Y[t,k]) / N,
// over bins 0 .. N/2, the inner ones twice. Every edit adds some such content to the sound.
import type { Tile } from './mask/mask';
import { alphaOf } from './windows';

/** Edits go to longer frames than pictures do, because hum needs bins under a hertz apart. */
export const EDIT_SIZES = [256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536] as const;

/** The transform that an edit goes through. It has one pass. */
export interface Resolution {
  /** One of `EDIT_SIZES`. */
  readonly size: number;
  readonly lambda: number;
}

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface FilterRequest extends Resolution {
  readonly tile: Tile;
  /** The tile's samples, and size/2 more on each side. */
  readonly samples: Float64Array;
  readonly weight: Complex;
}

export interface Filter {
  /**
   * For each request, one value for each sample of its tile, exactly 0 where the mask has nothing.
   * A GPU is waited for once a call, which takes Firefox 100 ms, so ask for many tiles at once.
   */
  contents(requests: readonly FilterRequest[]): Promise<Float64Array[]>;
}

/** One pass of smoothing weighs a bin j away by `gain` · `decay`^|j|. */
export interface Smoothing {
  readonly gain: number;
  readonly decay: number;
  /** The bins beyond which that weight is under −120 dB, and one more for the taper. */
  readonly margin: number;
}

export function smoothingOf({ size, lambda }: Resolution): Smoothing {
  const alpha = alphaOf(size, lambda);
  const decay = 1 - alpha;
  return {
    gain: alpha / (2 - alpha),
    decay,
    margin: 1 + Math.ceil(Math.log(1e-6) / Math.log(decay)),
  };
}
