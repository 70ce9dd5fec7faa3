// Markers as a list that people edit. A marker with a length is a region.
import type { Marker } from '../audio/audio-file';
import { clamp } from '../core/numbers';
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

/** A change to the list. Those that change are in the same order on both sides. */
export interface MarkerChange {
  readonly removed: readonly Marker[];
  readonly added: readonly Marker[];
}

/** Moves a point, or one edge of a region. Another region that meets that edge goes on meeting it. */
export function movedEdge(
  markers: readonly Marker[],
  marker: Marker,
  side: keyof Span,
  to: number,
): MarkerChange {
  if (!marker.length) return { removed: [marker], added: [{ ...marker, sample: to }] };
  const edge = spanOf(marker)[side];
  const isStart = side === 'startSample';
  const other = markers.find(
    (one) => one.length && spanOf(one)[isStart ? 'endSample' : 'startSample'] === edge,
  );
  const [before, after] = isStart ? [other, marker] : [marker, other];
  const sample = clamp(
    to,
    before ? before.sample + 1 : 0,
    after ? spanOf(after).endSample - 1 : Infinity,
  );
  const removed = other ? [marker, other] : [marker];
  const added = removed.map((one) =>
    markerOver(
      { ...spanOf(one), [one === before ? 'endSample' : 'startSample']: sample },
      one.label,
    ),
  );
  return { removed, added };
}
