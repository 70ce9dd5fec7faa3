// A region laid on a grid, ready for either rasteriser. What they compute is each cell's depth:
// its signed distance inside the outline, in feathers. Depths combine by max, min and negation,
// so that the feather of any combination of shapes still lies inside it.
import type { RecordingShape } from '../../audio/recording';
import { hzToUnits } from '../../core/frequency-scale';
import { geometryOf } from './geometry';
import type { Shape, ShapeMode, Step } from './region';

/** Depths are clamped to ± this. */
export const DEPTH_LIMIT = 1.5;

/** Where an area's sides along DC and Nyquist are moved to, so that they get no feather. */
const FAR_UNITS = 1e7;

export interface Grid {
  readonly originSample: number;
  /** Ascending, counted from the origin so that they are exact in float32. */
  readonly columns: Float32Array;
  /** Ascending. */
  readonly rowHz: Float64Array;
}

/** How a shape's depth is measured: `offset` ± `slope` · distance, with plus inside an area. */
export interface Pen {
  /** The unit of distance along time. */
  readonly samples: number;
  /** The unit across frequency, which is the greater of these hertz and `leastUnits`. */
  heightHz(row: number): number;
  readonly leastUnits: number;
  readonly offset: number;
  readonly slope: number;
}

/** A shape in the float32 numbers that both rasterisers start from. */
export interface Figure {
  readonly filled: boolean;
  /** As in `Geometry`, but cut to the grid and counted from its origin. */
  readonly segments: Float32Array;
  readonly perSample: number;
  readonly rowUnits: Float32Array;
  readonly rowPerUnit: Float32Array;
  readonly offset: number;
  readonly slope: number;
}

export type Instruction =
  | { readonly mode: ShapeMode; readonly figure: Figure }
  | { readonly mode: 'invert' }
  /** Adds a drawing of its own. */
  | { readonly mode: 'merge'; readonly drawing: Drawing };

export type Drawing = readonly Instruction[];

/** The distance from a figure's segments beyond which its depth is at the limit. */
export function reachOf({ offset, slope }: Pick<Pen, 'offset' | 'slope'>): number {
  return (DEPTH_LIMIT + offset) / slope;
}

/** The segments that can bear on a grid. */
function segmentsNear(grid: Grid, shape: Shape, pen: Pen, recording: RecordingShape): Float32Array {
  const { scale, segments } = geometryOf(shape);
  const margin = reachOf(pen) * pen.samples + 1;
  const first = grid.originSample + grid.columns[0] - margin;
  const last = grid.originSample + grid.columns[grid.columns.length - 1] + margin;
  const nyquistUnits = hzToUnits(scale, recording.sampleRate / 2);
  const near: number[] = [];
  for (let at = 0; at < segments.length; at += 4) {
    const [t0, t1] = [segments[at], segments[at + 2]];
    if (t1 < first || t0 > last) continue;
    let [u0, u1] = [segments[at + 1], segments[at + 3]];
    if (shape.kind !== 'stroke') {
      if (t1 <= 0 || t0 >= recording.frameCount) continue;
      if (Math.max(u0, u1) <= 0) u0 = u1 = -FAR_UNITS;
      if (Math.min(u0, u1) >= nyquistUnits) u0 = u1 = FAR_UNITS;
    }
    const rise = (u1 - u0) / (t1 - t0);
    near.push(
      Math.max(t0, first) - grid.originSample,
      t0 < first ? u0 + rise * (first - t0) : u0,
      Math.min(t1, last) - grid.originSample,
      t1 > last ? u1 + rise * (last - t1) : u1,
    );
  }
  return Float32Array.from(near);
}

export function drawingOf(
  steps: readonly Step[],
  recording: RecordingShape,
  grid: Grid,
  penFor: (shape: Shape) => Pen,
): Drawing {
  /** The shape at `harmonic` times its frequency, or nothing where it misses the grid. */
  function figureOf(shape: Shape, harmonic: number): Figure | undefined {
    const pen = penFor(shape);
    const segments = segmentsNear(grid, shape, pen, recording);
    if (segments.length === 0) return undefined;
    const { scale } = geometryOf(shape);
    const rowUnits = new Float32Array(grid.rowHz.length);
    const rowPerUnit = new Float32Array(grid.rowHz.length);
    grid.rowHz.forEach((hz, row) => {
      const units = hzToUnits(scale, hz / harmonic);
      const height = hzToUnits(scale, (hz + pen.heightHz(row)) / harmonic) - units;
      rowUnits[row] = units;
      rowPerUnit[row] = 1 / Math.max(height, pen.leastUnits);
    });
    const { offset, slope } = pen;
    const filled = shape.kind !== 'stroke';
    return { filled, segments, perSample: 1 / pen.samples, rowUnits, rowPerUnit, offset, slope };
  }

  function draw(stepCount: number, harmonic: number): Drawing {
    let drawing: Instruction[] = [];
    steps.slice(0, stepCount).forEach((step, index) => {
      if (step.mode === 'invert') drawing.push(step);
      else if (step.mode === 'harmonics') {
        for (let multiple = 2; multiple <= step.count; multiple++) {
          const copy = draw(index, harmonic * multiple);
          if (copy.every(({ mode }) => mode === 'add')) drawing.push(...copy);
          else drawing.push({ mode: 'merge', drawing: copy });
        }
      } else {
        const figure = figureOf(step.shape, harmonic);
        if (figure) drawing.push({ mode: step.mode, figure });
        else if (step.mode === 'intersect') drawing = [];
      }
    });
    return drawing;
  }

  return draw(steps.length, 1);
}
