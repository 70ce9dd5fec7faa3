// The steps that leave one track of a recording. As steps, they keep its samples traced to the file.
import type { Marker } from '../audio/audio-file';
import type { Span } from '../core/span';
import type { Operation } from './operation';

/** Markers that divide a recording mean nothing in its parts. */
export function withoutMarkers(markers: readonly Marker[]): Operation {
  return { kind: 'markers', removed: markers, added: [] };
}

export function trimmedTo({ startSample, endSample }: Span): Operation {
  return { kind: 'process', name: 'trim', settings: {}, span: { startSample, endSample } };
}
