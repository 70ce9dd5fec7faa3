// Every shape as straight segments: the sides of an area, or the centre line of a stroke.
import { hzToUnits, unitsToHz, type FrequencyScale } from '../../core/frequency-scale';
import type { Bounds, Box, Cells, Lasso, Point, Shape, Stroke } from './region';

export interface Geometry {
  readonly scale: FrequencyScale;
  /** Four numbers a segment: the sample and the units of its earlier end, then of its later. */
  readonly segments: Float64Array;
  /** May run past the recording. */
  readonly bounds: Bounds;
  /** How long the shape typically lasts at one frequency. */
  readonly grainSamples: number;
  /** How tall it typically is at one time. */
  readonly grainHz: number;
}

type Segment = readonly [from: Point, to: Point];

const geometries = new WeakMap<Shape, Geometry>();

export function geometryOf(shape: Shape): Geometry {
  const geometry = geometries.get(shape) ?? measure(shape);
  geometries.set(shape, geometry);
  return geometry;
}

function measure(shape: Shape): Geometry {
  switch (shape.kind) {
    case 'box':
      return polygonGeometry({ scale: 'linear', points: cornersOf(shape) });
    case 'lasso':
      return polygonGeometry(shape);
    case 'stroke':
      return strokeGeometry(shape);
    case 'cells':
      return cellsGeometry(shape);
  }
}

function cornersOf({ startSample, endSample, lowHz, highHz }: Box): Point[] {
  return [
    [startSample, lowHz],
    [endSample, lowHz],
    [endSample, highHz],
    [startSample, highHz],
  ];
}

function boundsOf(points: readonly Point[]): Bounds {
  let [startSample, endSample, lowHz, highHz] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [sample, hz] of points) {
    startSample = Math.min(startSample, sample);
    endSample = Math.max(endSample, sample);
    lowHz = Math.min(lowHz, hz);
    highHz = Math.max(highHz, hz);
  }
  return { startSample, endSample, lowHz, highHz };
}

function packed(scale: FrequencyScale, segments: readonly Segment[]): Float64Array {
  const numbers = new Float64Array(4 * segments.length);
  segments.forEach(([a, b], index) => {
    const [from, to] = a[0] <= b[0] ? [a, b] : [b, a];
    numbers.set([from[0], hzToUnits(scale, from[1]), to[0], hzToUnits(scale, to[1])], 4 * index);
  });
  return numbers;
}

/** An area's mean chord along one axis is twice the area over its outline's travel on the other. */
function areaGeometry(scale: FrequencyScale, sides: readonly Segment[], area: number): Geometry {
  const travel = (axis: number): number =>
    sides.reduce((total, [from, to]) => total + Math.abs(to[axis] - from[axis]), 0);
  return {
    scale,
    segments: packed(scale, sides),
    bounds: boundsOf(sides.flat()),
    grainSamples: (2 * area) / travel(1) || 0,
    grainHz: (2 * area) / travel(0) || 0,
  };
}

function polygonGeometry({ scale, points }: Pick<Lasso, 'scale' | 'points'>): Geometry {
  const sides = points.map((point, index): Segment => [point, points[(index + 1) % points.length]]);
  const { startSample, endSample, lowHz, highHz } = boundsOf(points);
  const signedArea = sides.reduce((sum, [a, b]) => sum + ((b[0] - a[0]) * (a[1] + b[1])) / 2, 0);
  // The loops of a figure of eight cancel in the signed area.
  const leastArea = ((endSample - startSample) * (highHz - lowHz)) / 32;
  return areaGeometry(scale, sides, Math.max(Math.abs(signedArea), leastArea));
}

function cellsGeometry({ startSample, samplesPerColumn, hzPerRow, columns }: Cells): Geometry {
  const corner = (column: number, row: number): Point => [
    startSample + column * samplesPerColumn,
    (row - 0.5) * hzPerRow,
  ];
  const sides: Segment[] = [];
  let cellCount = 0;
  for (let column = 0; column <= columns.length; column++) {
    const [before, turns] = [columns[column - 1] ?? [], columns[column] ?? []];
    // Two columns differ between alternate turns of either.
    const both = [...before, ...turns].sort((a, b) => a - b);
    for (let at = 0; at < both.length; at += 2) {
      if (both[at] < both[at + 1])
        sides.push([corner(column, both[at]), corner(column, both[at + 1])]);
    }
    turns.forEach((row, at) => {
      sides.push([corner(column, row), corner(column + 1, row)]);
      cellCount += at % 2 ? row : -row;
    });
  }
  return areaGeometry('linear', sides, cellCount * samplesPerColumn * hzPerRow);
}

function strokeGeometry({ scale, points, radiusSamples, radiusUnits }: Stroke): Geometry {
  const line = points.map((point, index): Segment => [points[Math.max(0, index - 1)], point]);
  const centre = boundsOf(points);
  const moved = (hz: number, units: number): number =>
    unitsToHz(scale, hzToUnits(scale, hz) + units);
  const lowHz = moved(centre.lowHz, -radiusUnits);
  return {
    scale,
    segments: packed(scale, line),
    bounds: {
      startSample: centre.startSample - radiusSamples,
      endSample: centre.endSample + radiusSamples,
      lowHz,
      highHz: moved(centre.highHz, radiusUnits),
    },
    grainSamples: 2 * radiusSamples,
    grainHz: moved(centre.lowHz, radiusUnits) - lowHz,
  };
}
