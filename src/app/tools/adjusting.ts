// Dragging the selection by an edge, a corner or its middle.
import { hzToY } from '../../view/frequency-axis';
import { sampleToX } from '../../view/time-axis';
import type { Editor } from '../editor';
import { WHOLE, type Grip } from '../selecting';
import type { Gesture, Place } from './gestures';
import { snappedToMarkers } from './snapping';
import { adjustsSelection, type Tool } from './tools';

/** `y` is within the lane. */
export interface LanePlace extends Place {
  /** 0 on the waveform, which has no frequencies. */
  readonly laneHeight: number;
  readonly channel: number;
  readonly hz: number;
}

const GRIP_PIXELS = 5;

/** Which of two edges a position holds, `false` for outside, or `undefined` for between them. */
function heldEdge<Name>(
  at: number,
  edges: readonly (readonly [Name, number])[],
): Name | false | undefined {
  const [[, first], [, last]] = edges;
  // A narrow selection keeps its middle for moving, and is resized from just outside.
  const inward = Math.min(GRIP_PIXELS, (last - first) / 4);
  if (at < first - GRIP_PIXELS || at > last + GRIP_PIXELS) return false;
  return at <= first + inward ? edges[0][0] : at >= last - inward ? edges[1][0] : undefined;
}

/** The sides of the selection that a press would take hold of, if any. */
export function gripAt(
  { document, selecting }: Editor,
  tool: Tool,
  place: LanePlace,
): Grip | undefined {
  const frame = selecting.frame.value;
  if (!frame || !adjustsSelection(tool)) return undefined;
  const { time, frequency } = document.viewport;
  const { frameCount, sampleRate } = document.shape;
  const isAllTime = frame.startSample <= 0 && frame.endSample >= frameCount;
  const isAllBand = frame.lowHz <= 0 && frame.highHz >= sampleRate / 2;
  const [left, right] = [frame.startSample, frame.endSample].map((sample) =>
    sampleToX(time.value, sample),
  );
  const across = heldEdge(place.x, [
    ['startSample', left],
    ['endSample', right],
  ] as const);
  const [top, bottom] = [frame.highHz, frame.lowHz].map((hz) =>
    hzToY(frequency.value, hz, place.laneHeight),
  );
  const upright =
    place.laneHeight === 0 || isAllBand
      ? undefined
      : heldEdge(place.y, [
          ['highHz', top],
          ['lowHz', bottom],
        ] as const);
  if (across === false || upright === false) return undefined;
  const sides = [across, upright].filter((side) => side !== undefined);
  if (sides.length > 0) return sides;
  // Where the selection fills the picture there is nowhere else to start a new one.
  const fillsPicture =
    left <= 0 &&
    right >= time.value.width &&
    (isAllBand || (top <= 0 && bottom >= place.laneHeight));
  return fillsPicture || (isAllTime && isAllBand) || place.laneHeight === 0 ? undefined : WHOLE;
}

export function cursorOf(grip: Grip | undefined): string {
  if (!grip || grip === WHOLE) return grip ? 'move' : '';
  const vertical = grip.includes('highHz') ? 'n' : grip.includes('lowHz') ? 's' : '';
  return `${vertical}${grip.includes('startSample') ? 'w' : grip.includes('endSample') ? 'e' : ''}-resize`;
}

export function adjusting(editor: Editor, grip: Grip, start: LanePlace): Gesture<LanePlace> {
  const { selecting, document } = editor;
  const [before, frame] = [document.selection.value, selecting.frame.value];
  let isFinished = false;
  return {
    move({ sample, y }) {
      if (!frame) return;
      const free = Math.round(sample - start.sample);
      const pulls = (['startSample', 'endSample'] as const)
        .filter((side) => grip.includes(side))
        .map((side) => snappedToMarkers(editor, frame[side] + free) - frame[side]);
      const rise = start.laneHeight > 0 ? (start.y - y) / start.laneHeight : 0;
      selecting.shift(grip, pulls.find((pull) => pull !== free) ?? free, rise, before);
    },
    finish() {
      isFinished = true;
      selecting.cue();
      void selecting.snapToZeroCrossings();
    },
    end() {
      if (!isFinished) document.selection.value = before;
    },
  };
}
