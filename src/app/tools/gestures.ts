// From pointer movements to shapes. A tool makes a region and edits nothing itself.
import { clamp } from '../../core/numbers';
import type { Action } from '../../edit/operation';
import type { Box, Point, Shape, Stroke } from '../../edit/region';
import { unitsShown } from '../../view/frequency-axis';
import type { Editor } from '../editor';
import type { SelectMode } from '../selecting';
import type { Tool, Tools } from './tools';

/** Where the pointer is: in CSS pixels within a lane, and in the recording. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly laneHeight: number;
  readonly channel: number;
  /** Fractional. */
  readonly sample: number;
  readonly hz: number;
}

export interface Gesture {
  move(place: Place): void;
  finish(): void;
}

/** Anything shorter is a click. */
const DRAG_PIXELS = 3;
/** Closer points add nothing that can be seen, and would swell the project. */
const POINT_SPACING_PIXELS = 2;

export function beginGesture(editor: Editor, tool: Tool, start: Place, mode: SelectMode): Gesture {
  switch (tool) {
    case 'brush':
      return brush(editor, start, mode);
    case 'lasso':
      return lasso(editor, start, mode);
    case 'wand':
      return { move() {}, finish: () => void editor.selecting.wand(start, mode) };
    case 'hand':
      return hand(editor, start);
    default:
      return selectByDrag(editor, start, mode, (end) => boxBetween(editor, tool, start, end));
  }
}

function distance(a: Place, b: Place): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Returns a function that adds a place, and gives the points so far. */
function trail(start: Place, pointOf: (place: Place) => Point): (place: Place) => Point[] {
  const points = [pointOf(start)];
  let last = start;
  return (place) => {
    if (distance(last, place) >= POINT_SPACING_PIXELS) points.push(pointOf((last = place)));
    return [...points];
  };
}

/** A drag selects a shape. A plain click drops the selection and moves the playhead. */
function selectByDrag(
  { tools, selecting, player }: Editor,
  start: Place,
  mode: SelectMode,
  shapeTo: (end: Place) => Shape,
): Gesture {
  let shape: Shape | undefined;
  return {
    move(place) {
      if (shape || distance(start, place) >= DRAG_PIXELS)
        tools.sketch.value = shape = shapeTo(place);
    },
    finish() {
      if (shape) return selecting.select(shape, mode);
      if (mode !== 'replace') return;
      selecting.clear();
      player.seek(start.sample);
    },
  };
}

/** Takes in the whole of the samples at both ends. */
function boxBetween(editor: Editor, tool: Tool, a: Place, b: Place): Box {
  const { frameCount, sampleRate } = editor.document.shape;
  const [first, last] = [a.sample, b.sample]
    .map((sample) => clamp(Math.floor(sample), 0, frameCount - 1))
    .sort((p, q) => p - q);
  return {
    kind: 'box',
    startSample: tool === 'band' ? 0 : first,
    endSample: tool === 'band' ? frameCount : last + 1,
    lowHz: tool === 'time' ? 0 : Math.min(a.hz, b.hz),
    highHz: tool === 'time' ? sampleRate / 2 : Math.max(a.hz, b.hz),
  };
}

function lasso(editor: Editor, start: Place, mode: SelectMode): Gesture {
  const scale = editor.display.scale.value;
  const extend = trail(start, ({ sample, hz }) => [sample, hz]);
  return selectByDrag(editor, start, mode, (end) => ({
    kind: 'lasso',
    scale,
    points: extend(end),
  }));
}

function hand(editor: Editor, start: Place): Gesture {
  const { viewport } = editor.document;
  let last = start;
  return {
    move(place) {
      viewport.pan(last.x - place.x);
      viewport.panFrequency((last.y - place.y) / place.laneHeight);
      last = place;
    },
    finish() {},
  };
}

function brush(editor: Editor, start: Place, mode: SelectMode): Gesture {
  const { tools, selecting } = editor;
  const { time, frequency } = editor.document.viewport;
  const radius = tools.brushSize.value / 2;
  const radiusSamples = Math.max(0.5, radius * time.value.samplesPerPixel);
  // A brush as narrow as a sample keeps to the middle of the one that it is over.
  const extend = trail(start, ({ sample, hz }) => [
    radiusSamples < 1 ? Math.floor(sample) + 0.5 : sample,
    hz,
  ]);
  let stroke: Stroke = {
    kind: 'stroke',
    scale: frequency.value.scale,
    points: extend(start),
    radiusSamples,
    radiusUnits: (radius * unitsShown(frequency.value)) / start.laneHeight,
    softness: tools.softness.value,
  };
  tools.sketch.value = stroke;
  return {
    move: (place) => (tools.sketch.value = stroke = { ...stroke, points: extend(place) }),
    finish() {
      const action = actionOf(tools);
      if (!action) return selecting.select(stroke, mode);
      const { pendingStrokes } = tools;
      pendingStrokes.value = [...pendingStrokes.value, stroke];
      void selecting.applyTo(selecting.regionOf(stroke), action).then(() => {
        pendingStrokes.value = pendingStrokes.value.filter((other) => other !== stroke);
      });
    },
  };
}

function actionOf(tools: Tools): Action | undefined {
  switch (tools.brushAction.value) {
    case 'attenuate':
      return { kind: 'gain', gainDb: -tools.attenuateDb.value };
    case 'boost':
      return { kind: 'gain', gainDb: tools.boostDb.value };
    case 'erase':
      return { kind: 'erase', strength: tools.eraseStrength.value };
    case 'heal':
      return { kind: 'heal' };
    case 'invert':
      return { kind: 'phase', degrees: 180 };
    case 'select':
      return undefined;
  }
}
