import type { RecordingShape } from '../../audio/recording';
import { drawingOf, type Grid, type Pen } from './drawing';
import { geometryOf } from './geometry';
import { rasterise } from './rasterise';
import type { Region, Shape } from './region';

/** In pixels. A dot this wide covers the centre of some pixel wherever it falls. */
const LEAST_RADIUS = 0.75;

/** Measures depth in pixels, and thickens whatever would fall between them. */
function screenPen(shape: Shape, { columns, rowHz }: Grid): Pen {
  const columnWidth = (columns[columns.length - 1] - columns[0]) / (columns.length - 1) || 1;
  const rowHeight = (row: number): number =>
    (row + 1 < rowHz.length ? rowHz[row + 1] - rowHz[row] : rowHz[row] - rowHz[row - 1]) || 1;
  if (shape.kind === 'stroke') {
    const samples = Math.max(shape.radiusSamples, LEAST_RADIUS * columnWidth);
    const slope = Math.max(2, samples / columnWidth);
    const heightHz = (row: number): number => LEAST_RADIUS * rowHeight(row);
    return { samples, heightHz, leastUnits: shape.radiusUnits, offset: slope, slope };
  }
  const { grainSamples, grainHz, bounds } = geometryOf(shape);
  const rowAtShape = Math.max(
    0,
    rowHz.findLastIndex((hz) => hz <= bounds.highHz),
  );
  const thinnest = Math.min(grainSamples / columnWidth, grainHz / rowHeight(rowAtShape));
  const isThin = thinnest < 1 || (shape.kind === 'cells' && shape.samplesPerColumn < columnWidth);
  const offset = isThin ? LEAST_RADIUS : 0;
  return { samples: columnWidth, heightHz: rowHeight, leastUnits: 0, offset, slope: 1 };
}

/**
 * How much of each pixel lies in a region, from 0 to 1, at `row · columns + column`. The outline is
 * at one half. `columnSamples` are the pixels' centres, evenly spaced and ascending; `rowHz` are
 * theirs too, ascending or descending. The feather is not shown, as it lies within the outline.
 */
export function regionCoverage(
  region: Region,
  recording: RecordingShape,
  columnSamples: ArrayLike<number>,
  rowHz: ArrayLike<number>,
): Float32Array {
  const [width, height] = [columnSamples.length, rowHz.length];
  const coverage = new Float32Array(width * height);
  if (coverage.length === 0) return coverage;
  const descends = rowHz[0] > rowHz[height - 1];
  const originSample = Math.floor(columnSamples[0]);
  const grid: Grid = {
    originSample,
    columns: Float32Array.from(columnSamples, (sample) => sample - originSample),
    rowHz: Float64Array.from(rowHz).sort(),
  };
  const drawing = drawingOf(region.steps, recording, grid, (shape) => screenPen(shape, grid));
  const depths = rasterise(drawing, grid);
  for (let column = 0; column < width; column++) {
    if (columnSamples[column] < 0 || columnSamples[column] > recording.frameCount) continue;
    for (let row = 0; row < height; row++) {
      const depth = depths[column * height + row];
      if (depth <= -0.5) continue;
      coverage[(descends ? height - 1 - row : row) * width + column] = Math.min(1, depth + 0.5);
    }
  }
  return coverage;
}
