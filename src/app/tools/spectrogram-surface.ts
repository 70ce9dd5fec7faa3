// The tools on the spectrogram and the waveform. A tool makes a region, and edits nothing itself.
import { clamp } from '../../core/numbers';
import type { Action } from '../../edit/operation';
import type { Box, Point, Shape, Stroke } from '../../edit/region';
import { unitsShown } from '../../view/frequency-axis';
import { channelName } from '../../view/lanes';
import type { Editor } from '../editor';
import type { SelectMode } from '../selecting';
import { adjusting, gripAt, type LanePlace } from './adjusting';
import {
  beginGesture,
  dragOrClick,
  trail,
  type BoxTool,
  type Gesture,
  type ToolSurface,
} from './gestures';
import { snappedToMarkers } from './snapping';
import type { Tool, Tools } from './tools';

/** Takes in the whole of the samples at both ends. */
function boxBetween(editor: Editor, tool: BoxTool, a: LanePlace, b: LanePlace): Box {
  const { frameCount, sampleRate } = editor.document.shape;
  const [first, last] = [a.sample, b.sample]
    .map((sample) => clamp(Math.floor(sample), 0, frameCount - 1))
    .sort((p, q) => p - q);
  const startSample = snappedToMarkers(editor, first);
  const endSample = Math.max(startSample + 1, snappedToMarkers(editor, last + 1));
  return {
    kind: 'box',
    ...(tool === 'band' ? { startSample: 0, endSample: frameCount } : { startSample, endSample }),
    lowHz: tool === 'time' ? 0 : Math.min(a.hz, b.hz),
    highHz: tool === 'time' ? sampleRate / 2 : Math.max(a.hz, b.hz),
  };
}

function brush(editor: Editor, start: LanePlace, mode: SelectMode): Gesture<LanePlace> {
  const { tools, selecting } = editor;
  const { time, frequency } = editor.document.viewport;
  const radius = tools.brushSize.value / 2;
  const radiusSamples = Math.max(0.5, radius * time.value.samplesPerPixel);
  // A brush as narrow as a sample keeps to the middle of the one that it is over.
  const pathTo = trail(start);
  const extend = (place: LanePlace): Point[] =>
    pathTo(place).map(({ sample, hz }) => [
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
      void selecting.paint(stroke, action).then(() => {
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

function spectrogramSurface(editor: Editor): ToolSurface<LanePlace, Shape> {
  const { tools, selecting, player, display } = editor;
  return {
    box: (tool, from, to) => boxBetween(editor, tool, from, to),
    lasso: (path) => ({
      kind: 'lasso',
      scale: display.scale.value,
      points: path.map(({ sample, hz }) => [sample, hz]),
    }),
    sketch: (shape) => (tools.sketch.value = shape),
    select(shape, mode) {
      selecting.select(shape, mode);
      if (shape.kind === 'box') void selecting.snapToZeroCrossings();
    },
    click({ sample }, mode) {
      if (mode !== 'replace') return;
      selecting.clear();
      player.seek(sample);
    },
    brush: (start, mode) => brush(editor, start, mode),
    wand: (place, mode) => void selecting.wand(place, mode),
    pan(place, last) {
      editor.document.viewport.pan(last.x - place.x);
      editor.document.viewport.panFrequency((last.y - place.y) / place.laneHeight);
    },
  };
}

function sayLocked({ document, activity }: Editor, channel: number): void {
  const name = channelName(channel, document.shape.channelCount);
  const unlock = (): void => {
    document.editedChannels.value = [...new Set([...document.editedChannels.value, channel])].sort(
      (a, b) => a - b,
    );
    activity.dismiss(notice);
  };
  const notice = activity.notify('info', `Channel ${name} is locked, so nothing was done.`, {
    label: `Unlock ${name}`,
    run: unlock,
  });
}

/** A press on the selection adjusts it, and one on a locked lane changes nothing. */
export function beginLaneGesture(
  editor: Editor,
  tool: Tool,
  start: LanePlace,
  mode: SelectMode,
): Gesture<LanePlace> {
  const surface = spectrogramSurface(editor);
  const click = (): void => surface.click(start, mode);
  if (tool !== 'hand' && !editor.document.editedChannels.value.includes(start.channel)) {
    const refusal = { move() {}, finish: () => sayLocked(editor, start.channel) };
    return tool === 'brush' || tool === 'wand' ? refusal : dragOrClick(start, refusal, click);
  }
  const grip = mode === 'replace' && gripAt(editor, tool, start);
  return grip
    ? dragOrClick(start, adjusting(editor, grip, start), click)
    : beginGesture(surface, tool, start, mode);
}
