import { hzToUnits, unitsToHz, type FrequencyScale } from '../core/frequency-scale';
import { clamp } from '../core/numbers';

/** The band that a picture shows, and how it is spread over the height. */
export interface FrequencyAxis {
  readonly scale: FrequencyScale;
  readonly lowHz: number;
  readonly highHz: number;
}

const NARROWEST_SHARE = 1 / 512;

export function fullFrequencyAxis(scale: FrequencyScale, sampleRate: number): FrequencyAxis {
  return { scale, lowHz: 0, highHz: sampleRate / 2 };
}

/** The axis's height in its scale's units. */
export function unitsShown({ scale, lowHz, highHz }: FrequencyAxis): number {
  return hzToUnits(scale, highHz) - hzToUnits(scale, lowHz);
}

/** Distance down from the top edge of a picture `height` tall. */
export function hzToY(axis: FrequencyAxis, hz: number, height: number): number {
  const below = hzToUnits(axis.scale, axis.highHz) - hzToUnits(axis.scale, hz);
  return (height * below) / unitsShown(axis);
}

export function yToHz(axis: FrequencyAxis, y: number, height: number): number {
  const top = hzToUnits(axis.scale, axis.highHz);
  return unitsToHz(axis.scale, top - (unitsShown(axis) * y) / height);
}

/** The `rows + 1` edges of a picture's rows from the top down, as shares of the Nyquist frequency. */
export function rowEdges(axis: FrequencyAxis, rows: number, sampleRate: number): Float32Array {
  return new Float32Array(rows + 1).map((_, y) =>
    clamp((2 * yToHz(axis, y, rows)) / sampleRate, 0, 1),
  );
}

/**
 * The axis that shows what now lies between two heights, given as shares from the top. They may
 * lie outside 0..1, which pans or zooms out, as far as 0 Hz and Nyquist.
 */
export function reframed(
  axis: FrequencyAxis,
  top: number,
  bottom: number,
  sampleRate: number,
): FrequencyAxis {
  const { scale } = axis;
  const all = hzToUnits(scale, sampleRate / 2);
  const wanted = (bottom - top) * unitsShown(axis);
  if (wanted < all * NARROWEST_SHARE && wanted < unitsShown(axis)) return axis;
  if (wanted >= all) return fullFrequencyAxis(scale, sampleRate);
  const low = clamp(hzToUnits(scale, axis.highHz) - bottom * unitsShown(axis), 0, all - wanted);
  const highHz = Math.min(sampleRate / 2, unitsToHz(scale, low + wanted));
  return { scale, lowHz: unitsToHz(scale, low), highHz };
}
