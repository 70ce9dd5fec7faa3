// Markers in their row under the time ruler, and as lines over a picture.
import type { Marker } from '../audio/audio-file';
import type { Span } from '../core/span';
import { sampleToX, type TimeAxis } from './time-axis';

export const MARKER_ROW_HEIGHT = 18;

const COLOUR = '#7fd99a';
const CURRENT_COLOUR = '#f5a742';
/** How near to an edge the pointer takes hold of it, in pixels. */
const REACH = 5;
/** About how wide a label's letters are, in pixels. */
const LETTER_WIDTH = 6;

/** Each flag has the room up to the next, and flags on one pixel are drawn once. */
export function drawMarkerRow(
  context: CanvasRenderingContext2D,
  time: TimeAxis,
  markers: readonly Marker[],
  current?: Marker,
): void {
  markers.forEach((marker, index) => {
    const { sample, length = 0, label } = marker;
    const x = Math.min(time.width - 2, Math.floor(sampleToX(time, sample)));
    const end = sampleToX(time, sample + length);
    const room = sampleToX(time, markers[index + 1]?.sample ?? Infinity) - x;
    if (sampleToX(time, sample) > time.width || Math.max(end, x + room) < 0) return;
    if (room < 1 && end - x < 2) return;
    const colour = marker === current ? CURRENT_COLOUR : COLOUR;
    context.fillStyle = `${colour}30`;
    if (length) context.fillRect(x, 0, end - x, MARKER_ROW_HEIGHT - 1);
    context.fillStyle = colour;
    context.fillRect(x, 0, 2, MARKER_ROW_HEIGHT);
    if (length) context.fillRect(Math.floor(end) - 1, 0, 1, MARKER_ROW_HEIGHT - 1);
    context.save();
    context.beginPath();
    context.rect(x, 0, room === Infinity ? time.width - x : room - 3, MARKER_ROW_HEIGHT);
    context.clip();
    // A region's label stays in sight for as long as the region does.
    context.fillText(
      label.slice(0, 80),
      (length && end > 0 ? Math.max(0, x) : x) + 6,
      MARKER_ROW_HEIGHT / 2,
    );
    context.restore();
  });
}

export function drawMarkerLines(
  context: CanvasRenderingContext2D,
  time: TimeAxis,
  markers: readonly Marker[],
  height: number,
): void {
  const edges = markers.flatMap(({ sample, length = 0 }) => [sample, sample + length]);
  context.fillStyle = `${COLOUR}90`;
  for (const x of new Set(edges.map((sample) => Math.floor(sampleToX(time, sample)))))
    if (x >= 0 && x < time.width) context.fillRect(x, 0, 1, height);
}

/** What lies at `x` in the row: an edge or a point's label, which can be dragged, or the inside of a region. */
export function markerAt(
  time: TimeAxis,
  markers: readonly Marker[],
  x: number,
): { marker: Marker; side?: keyof Span } | undefined {
  const past = (sample: number): number => x - sampleToX(time, sample);
  const isOnFlag = ({ sample, length, label }: Marker): boolean =>
    past(sample) >= -REACH &&
    past(sample) <= REACH + (length ? 0 : LETTER_WIDTH * Math.min(80, label.length));
  const flagged = markers.findLast(isOnFlag);
  if (flagged) return { marker: flagged, side: 'startSample' };
  const ending = markers.find(
    ({ sample, length }) => length && Math.abs(past(sample + length)) <= REACH,
  );
  if (ending) return { marker: ending, side: 'endSample' };
  const around = markers.findLast(
    ({ sample, length = 0 }) => past(sample) > 0 && past(sample + length) < 0,
  );
  return around && { marker: around };
}
