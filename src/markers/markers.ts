// Markers as a list that people edit. A marker with a length is a region.
import type { Marker } from '../audio/audio-file';
import type { Span } from '../core/span';

export const MOST_MARKERS = 10_000;
export const LONGEST_LABEL = 1000;

export function spanOf({ sample, length = 0 }: Marker): Span {
  return { startSample: sample, endSample: sample + length };
}

/** An empty span makes a point. */
export function markerOver({ startSample, endSample }: Span, label: string): Marker {
  return {
    sample: startSample,
    ...(endSample > startSample && { length: endSample - startSample }),
    label,
  };
}

export function inOrderOfTime(markers: readonly Marker[]): Marker[] {
  return markers.toSorted((a, b) => a.sample - b.sample || (b.length ?? 0) - (a.length ?? 0));
}

/** One line of plain text. */
export function tidyLabel(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_LABEL);
}
