// Selections and strokes, drawn over a lane of the picture in CSS pixels.
import type { RecordingShape } from '../audio/recording';
import { hzToUnits, unitsToHz } from '../core/frequency-scale';
import { range } from '../core/numbers';
import {
  regionCoverage,
  type Bounds,
  type Point,
  type Region,
  type Shape,
  type Stroke,
} from '../edit/region';
import { hzToY, yToHz, type FrequencyAxis } from './frequency-axis';
import { context2d } from './painter';
import { sampleToX, xToSample, type TimeAxis } from './time-axis';

export interface LaneAxes {
  readonly time: TimeAxis;
  readonly frequency: FrequencyAxis;
  readonly height: number;
}

/** Little-endian RGBA. */
const EDGE = 0xffffe9c0;
const INSIDE = 0x26ffc864;

/** Handles would hide a smaller selection. */
const LEAST_HANDLED_PIXELS = 16;

/** A lane-sized image of a region: a faint tint with a bright edge. */
export function selectionImage(
  region: Region,
  shape: RecordingShape,
  { time, frequency, height }: LaneAxes,
): HTMLCanvasElement {
  const width = Math.ceil(time.width);
  const columns = range(width).map((x) => xToSample(time, x + 0.5));
  const rows = range(height).map((y) => yToHz(frequency, y + 0.5, height));
  const coverage = regionCoverage(region, shape, columns, rows);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (coverage[at] < 0.5) continue;
      const isEdge =
        (x > 0 && coverage[at - 1] < 0.5) ||
        (x < width - 1 && coverage[at + 1] < 0.5) ||
        (y > 0 && coverage[at - width] < 0.5) ||
        (y < height - 1 && coverage[at + width] < 0.5);
      pixels[at] = isEdge ? EDGE : INSIDE;
    }
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  context2d(canvas).putImageData(image, 0, 0);
  return canvas;
}

/** A shape that is still being drawn, or a stroke that is being applied. */
export function drawSketch(context: CanvasRenderingContext2D, shape: Shape, axes: LaneAxes): void {
  if (shape.kind === 'cells') return;
  if (shape.kind === 'stroke') return drawStroke(context, shape, axes);
  const corners: readonly Point[] =
    shape.kind === 'lasso'
      ? shape.points
      : [
          [shape.startSample, shape.lowHz],
          [shape.startSample, shape.highHz],
          [shape.endSample, shape.highHz],
          [shape.endSample, shape.lowHz],
        ];
  context.beginPath();
  for (const point of corners) context.lineTo(...pixelOf(point, axes));
  context.closePath();
  context.fillStyle = '#64c8ff26';
  context.strokeStyle = '#c0e9ff';
  context.fill('evenodd');
  context.stroke();
}

/** A dot at each corner and on each side of the box that a selection is held by. */
export function drawHandles(
  context: CanvasRenderingContext2D,
  frame: Bounds,
  axes: LaneAxes,
): void {
  const [left, top] = pixelOf([frame.startSample, frame.highHz], axes);
  const [right, bottom] = pixelOf([frame.endSample, frame.lowHz], axes);
  if (Math.min(right - left, bottom - top) < LEAST_HANDLED_PIXELS) return;
  context.fillStyle = '#c0e9ff';
  for (const across of [0, 0.5, 1]) {
    for (const down of across === 0.5 ? [0, 1] : [0, 0.5, 1])
      context.fillRect(
        left + across * (right - left) - 2.5,
        top + down * (bottom - top) - 2.5,
        5,
        5,
      );
  }
}

function pixelOf([sample, hz]: Point, { time, frequency, height }: LaneAxes): [number, number] {
  return [sampleToX(time, sample), hzToY(frequency, hz, height)];
}

/** The brush is an ellipse once the view has zoomed, so the line is drawn in a stretched space. */
function drawStroke(context: CanvasRenderingContext2D, stroke: Stroke, axes: LaneAxes): void {
  const { scale, points, radiusSamples, radiusUnits } = stroke;
  const [sample, hz] = points[0];
  const rim: Point = [sample + radiusSamples, unitsToHz(scale, hzToUnits(scale, hz) + radiusUnits)];
  const [[x, y], [rimX, rimY]] = [pixelOf(points[0], axes), pixelOf(rim, axes)];
  context.save();
  context.beginPath();
  for (const point of points) context.lineTo(...pixelOf(point, axes));
  // A path of no length is not drawn, not even its round ends.
  if (points.length === 1) context.lineTo(x + 0.01, y);
  context.scale(Math.max(0.5, rimX - x), Math.max(0.5, y - rimY));
  Object.assign(context, { lineWidth: 2, lineCap: 'round', lineJoin: 'round' });
  context.strokeStyle = '#8fd8ff80';
  context.stroke();
  context.restore();
}
