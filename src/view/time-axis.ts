import { clamp } from '../core/numbers';
import type { Span } from '../core/span';

/** The stretch of time across a picture, in CSS pixels. Sample n occupies [n, n + 1). */
export interface TimeAxis {
  readonly startSample: number;
  readonly samplesPerPixel: number;
  readonly width: number;
}

const MOST_PIXELS_PER_SAMPLE = 32;

export function sampleToX(axis: TimeAxis, sample: number): number {
  return (sample - axis.startSample) / axis.samplesPerPixel;
}

/** Fractional: round down for the sample under `x`. */
export function xToSample(axis: TimeAxis, x: number): number {
  return axis.startSample + x * axis.samplesPerPixel;
}

/** Its ends are fractional. */
export function visibleSpan(axis: TimeAxis): Span {
  return { startSample: axis.startSample, endSample: xToSample(axis, axis.width) };
}

/** The axis nearest to showing `span` that stays inside the recording and the deepest zoom. */
export function axisShowing(span: Span, width: number, frameCount: number): TimeAxis {
  const shortest = Math.min(frameCount, width / MOST_PIXELS_PER_SAMPLE);
  const length = clamp(span.endSample - span.startSample, shortest, frameCount);
  const centre = (span.startSample + span.endSample) / 2;
  const startSample = clamp(centre - length / 2, 0, frameCount - length);
  return { startSample, samplesPerPixel: length / width, width };
}

/** The span shown after magnifying by `factor`, with the sample at `x` held still. */
export function zoomedSpan(axis: TimeAxis, factor: number, x: number): Span {
  const samplesPerPixel = Math.max(1 / MOST_PIXELS_PER_SAMPLE, axis.samplesPerPixel / factor);
  const startSample = xToSample(axis, x) - x * samplesPerPixel;
  return visibleSpan({ startSample, samplesPerPixel, width: axis.width });
}

/** The same stretch of time over the pixels of a canvas with `pixelRatio` to each CSS pixel. */
export function inCanvasPixels(axis: TimeAxis, pixelRatio: number): TimeAxis {
  const width = Math.round(axis.width * pixelRatio);
  return { ...axis, width, samplesPerPixel: (axis.samplesPerPixel * axis.width) / width };
}
