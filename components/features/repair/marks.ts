import type { Review, Status } from '../../../src/app/repair/review';
import type { Span } from '../../../src/core/span';
import type { Lane } from '../../../src/view/lanes';
import { sampleToX } from '../../../src/view/time-axis';
import type { Surface } from '../../feature';

export const STATUS_COLOURS: Readonly<Record<Status, string>> = {
  sure: '#ff8a80',
  accepted: '#ff8a80',
  doubtful: '#f5d76e',
  rejected: '#a3abb8',
  repaired: '#7fd99a',
  unrepaired: '#a3abb8',
};

export const UNREPAIRABLE_COLOUR = '#c9a0ff';

const FLAG = { halfWidth: 4.5, height: 8 };
/** An event wider than this on screen has its extent shown. */
const LEAST_EXTENT = 5;

interface Place {
  readonly left: number;
  readonly right: number;
  readonly lane: Lane;
}

/** Stays at the lane's top edge, and leaves the picture of the defect itself in plain view. */
function drawFlag(context: CanvasRenderingContext2D, { left, right, lane }: Place): void {
  const { top } = lane;
  context.beginPath();
  context.moveTo(left - FLAG.halfWidth, top);
  context.lineTo(left, top + FLAG.height);
  context.lineTo(left + FLAG.halfWidth, top);
  context.stroke();
  context.fill();
  if (right - left >= LEAST_EXTENT) context.fillRect(left, top, right - left, 3);
}

function drawBrackets(context: CanvasRenderingContext2D, { left, right, lane }: Place): void {
  context.fillStyle = '#ffffffb0';
  for (const x of [Math.floor(left) - 1, Math.ceil(right)])
    context.fillRect(x, lane.top, 1, lane.height);
}

export function drawEventMarks(
  context: CanvasRenderingContext2D,
  { place, time, lanes }: Surface,
  review: Review,
): void {
  const placeOf = (event: Span & { channel: number }): Place | undefined => {
    const [left, right] = [sampleToX(time, event.startSample), sampleToX(time, event.endSample)];
    if (right < 0 || left > time.width) return undefined;
    const lane = lanes.find(({ channel }) => channel === event.channel);
    return lane && { left, right, lane };
  };
  context.strokeStyle = '#14161b';
  context.lineWidth = 2;
  context.fillStyle = UNREPAIRABLE_COLOUR;
  for (const damage of place === 'spectrogram' ? (review.search.value?.unrepairable ?? []) : []) {
    const at = placeOf(damage);
    if (at) drawFlag(context, at);
  }
  // Thousands of events share a few hundred pixels, and each pixel needs drawing only once.
  const lastDrawn = new Map<Lane, number>();
  for (const event of review.marked.value) {
    const at = placeOf(event);
    if (!at || lastDrawn.get(at.lane) === Math.floor(at.left)) continue;
    lastDrawn.set(at.lane, Math.floor(at.left));
    context.fillStyle = STATUS_COLOURS[review.statusOf(event)];
    if (place === 'spectrogram') drawFlag(context, at);
    else context.fillRect(Math.floor(at.left), 0, 1.5, 0.3 * at.lane.height);
  }
  const current = review.current.value && placeOf(review.current.value);
  if (current && place === 'spectrogram') drawBrackets(context, current);
}
