// An edit to the markers. It changes no sound.
import * as v from 'valibot';
import type { Marker } from '../audio/audio-file';
import { followedMarkers } from '../audio/follow';
import { InputError } from '../core/errors';
import { wholeBetween } from '../core/schemas';
import { overlaps, widened } from '../core/span';
import { quoted } from '../core/text-file';
import { counted } from '../core/words';
import type { OperationKind } from '../flow/operation-kind';
import { inOrderOfTime, MOST_MARKERS, spanOf, type MarkerChange } from './markers';

/** To rename or move a marker is to remove it and add another. */
export interface MarkersOperation extends MarkerChange {
  readonly kind: 'markers';
}

/** A file's own labels may be longer than those that Burin makes. */
const LONGEST_STORED_LABEL = 1 << 16;
/** How far rounding can move a marker when an earlier resampling is switched. */
const SLACK_SAMPLES = 200;

const position = wholeBetween(0, Number.MAX_SAFE_INTEGER);
const listSchema = v.pipe(
  v.array(
    v.strictObject({
      sample: position,
      length: v.optional(position),
      label: v.pipe(v.string(), v.maxLength(LONGEST_STORED_LABEL)),
    }),
  ),
  v.maxLength(MOST_MARKERS),
);

/** A change to an earlier cut can leave a marker a little other than it was when it was removed. */
function indexOf(wanted: Marker, markers: readonly Marker[]): number {
  const { sample, length, label } = wanted;
  const exact = markers.findIndex(
    (one) => one.sample === sample && one.length === length && one.label === label,
  );
  if (exact >= 0) return exact;
  const near = widened(spanOf(wanted), SLACK_SAMPLES);
  return markers.findIndex(
    (one) => one.label === label && !one.length === !length && overlaps(spanOf(one), near),
  );
}

export function changedMarkers(
  markers: readonly Marker[],
  { removed, added }: MarkerChange,
): Marker[] {
  const kept = [...markers];
  for (const marker of removed) {
    const index = indexOf(marker, kept);
    if (index >= 0) kept.splice(index, 1);
  }
  return inOrderOfTime([...kept, ...added]);
}

function named(markers: readonly Marker[]): string {
  const noun = markers.every(({ length }) => length) ? 'region' : 'marker';
  if (markers.length !== 1) return counted(markers.length, noun);
  return markers[0].label ? `${noun} ${quoted(markers[0].label)}` : noun;
}

function describe({ removed, added }: MarkersOperation): string {
  if (removed.length === 0) return `Add ${named(added)}`;
  if (added.length === 0) return `Delete ${named(removed)}`;
  if (removed.length !== added.length) return `Make ${named(added)} of ${removed.length}`;
  const keepsLabels = added.every(({ label }, at) => label === removed[at].label);
  return `${keepsLabels ? 'Move' : 'Name'} ${named(added)}`;
}

export const markersKind: OperationKind<MarkersOperation> = {
  schema: v.strictObject({ kind: v.literal('markers'), removed: listSchema, added: listSchema }),
  describe,
  check({ added }, { frameCount }) {
    if (added.some((marker) => spanOf(marker).endSample > frameCount))
      throw new InputError('A marker lies past the end of the recording.');
  },
  step: (operation, shape) => ({ shape, markers: (markers) => changedMarkers(markers, operation) }),
  moved: ({ removed, added }, { map }) => ({
    kind: 'markers',
    removed: followedMarkers(removed, map),
    added: followedMarkers(added, map),
  }),
};

/** Markers that divide a recording mean nothing in its parts. */
export function withoutMarkers(markers: readonly Marker[]): MarkersOperation {
  return { kind: 'markers', removed: markers, added: [] };
}
