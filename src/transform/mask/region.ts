// A region is plain JSON in samples and hertz. Sample n occupies [n, n + 1).
import type { FrequencyScale } from '../../core/frequency-scale';
import type { Span } from '../../core/span';

export type Point = readonly [sample: number, hz: number];

export interface Bounds extends Span {
  readonly lowHz: number;
  readonly highHz: number;
}

export interface Box extends Bounds {
  readonly kind: 'box';
}

/** A closed polygon whose sides are straight on `scale`, filled by the even-odd rule. */
export interface Lasso {
  readonly kind: 'lasso';
  readonly scale: FrequencyScale;
  readonly points: readonly Point[];
}

/** The track of an elliptical brush along a line that is straight between points on `scale`. */
export interface Stroke {
  readonly kind: 'stroke';
  readonly scale: FrequencyScale;
  readonly points: readonly Point[];
  readonly radiusSamples: number;
  /** In the units of `scale`. */
  readonly radiusUnits: number;
  /** The share of the radius over which the brush fades, from 0 to 1. */
  readonly softness: number;
}

/** A bitmap. Row r is centred on r · `hzPerRow`. */
export interface Cells {
  readonly kind: 'cells';
  readonly startSample: number;
  readonly samplesPerColumn: number;
  readonly hzPerRow: number;
  /** For each column, the ascending rows at which it turns on, off, on, off and so on. */
  readonly columns: readonly (readonly number[])[];
}

export type Shape = Box | Lasso | Stroke | Cells;
export type ShapeMode = 'add' | 'subtract' | 'intersect';

export type Step =
  | { readonly mode: ShapeMode; readonly shape: Shape }
  | { readonly mode: 'invert' }
  /** Adds what is selected so far at 2, 3 .. `count` times its frequency. */
  | { readonly mode: 'harmonics'; readonly count: number };

/** Starts empty, and takes its steps in order. */
export interface Region {
  /** Counted from 0. */
  readonly channels: readonly number[];
  readonly steps: readonly Step[];
  /** How long an edit takes to fade in from an edge. By default 5 ms, or less in a short shape. */
  readonly featherSamples?: number;
  /** The same across frequency. By default, and at the least, half a bin. */
  readonly featherHz?: number;
}

export function shapesOf(region: Region): Shape[] {
  return region.steps.flatMap((step) => ('shape' in step ? [step.shape] : []));
}
