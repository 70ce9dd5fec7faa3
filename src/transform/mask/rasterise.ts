// The CPU twin of shaders/rasterise.wgsl. It visits only the cells near each segment.
import { DEPTH_LIMIT, reachOf, type Drawing, type Figure, type Grid } from './drawing';
import type { ShapeMode } from './region';

/** The cells of one figure. Between figures, every cell is back at its first value. */
interface Scratch {
  readonly squaredDistance: Float32Array;
  /** Whether the outline passes between a cell and the one below it. */
  readonly crossings: Uint8Array;
}

/** For each column, the rows from `firstRow` up to `endRow` are those that a figure reached. */
interface Touched {
  readonly firstRow: Int32Array;
  readonly endRow: Int32Array;
}

/** The index of the first of the ascending `values` that is at least `least`. */
function firstFrom(values: Float32Array, least: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How far up and down each row sees, widened so that both ascend. */
function rowReaches(figure: Figure): { tops: Float32Array; bottoms: Float32Array } {
  const { rowUnits, rowPerUnit } = figure;
  const reach = reachOf(figure);
  const tops = rowUnits.map((units, row) => units + reach / rowPerUnit[row]);
  const bottoms = rowUnits.map((units, row) => units - reach / rowPerUnit[row]);
  for (let row = 1; row < tops.length; row++) tops[row] = Math.max(tops[row], tops[row - 1]);
  for (let row = tops.length - 2; row >= 0; row--)
    bottoms[row] = Math.min(bottoms[row], bottoms[row + 1]);
  return { tops, bottoms };
}

function trace(figure: Figure, columns: Float32Array, scratch: Scratch): Touched {
  const { segments, perSample, rowUnits, rowPerUnit, filled } = figure;
  const { squaredDistance, crossings } = scratch;
  const rows = rowUnits.length;
  const firstRow = new Int32Array(columns.length).fill(rows);
  const endRow = new Int32Array(columns.length);
  const { tops, bottoms } = rowReaches(figure);
  const margin = reachOf(figure) / perSample;

  for (let at = 0; at < segments.length; at += 4) {
    const t0 = segments[at];
    const u0 = segments[at + 1];
    const t1 = segments[at + 2];
    const u1 = segments[at + 3];
    const rise = t1 > t0 ? (u1 - u0) / (t1 - t0) : 0;
    const alongX = (t1 - t0) * perSample;
    for (let column = firstFrom(columns, t0 - margin); column < columns.length; column++) {
      const t = columns[column];
      if (t > t1 + margin) break;
      const base = column * rows;
      const early = t - margin > t0 ? u0 + rise * (t - margin - t0) : u0;
      const late = t + margin < t1 ? u1 + rise * (t + margin - t1) : u1;
      const from = firstFrom(tops, Math.min(early, late));
      const highest = Math.max(early, late);
      const x = (t - t0) * perSample;
      let row = from;
      for (; row < rows && bottoms[row] <= highest; row++) {
        const y = (rowUnits[row] - u0) * rowPerUnit[row];
        const alongY = (u1 - u0) * rowPerUnit[row];
        const share = (x * alongX + y * alongY) / (alongX * alongX + alongY * alongY + 1e-20);
        const nearest = share < 0 ? 0 : share > 1 ? 1 : share;
        const squared = (x - nearest * alongX) ** 2 + (y - nearest * alongY) ** 2;
        if (squared < squaredDistance[base + row]) squaredDistance[base + row] = squared;
      }
      if (filled && t0 <= t && t < t1) {
        const above = firstFrom(rowUnits, u0 + rise * (t - t0));
        if (above < rows) crossings[base + above] ^= 1;
        row = Math.max(row, Math.min(rows, above + 1));
      }
      firstRow[column] = Math.min(firstRow[column], from);
      endRow[column] = Math.max(endRow[column], row);
    }
  }
  return { firstRow, endRow };
}

function paint(
  depths: Float32Array,
  mode: ShapeMode,
  figure: Figure,
  { firstRow, endRow }: Touched,
  { squaredDistance, crossings }: Scratch,
): void {
  const { offset, slope } = figure;
  const rows = figure.rowUnits.length;
  const reach = reachOf(figure);
  for (let column = 0; column < firstRow.length; column++) {
    const base = column * rows;
    const [from, end] = [base + firstRow[column], base + endRow[column]];
    if (mode === 'intersect') {
      depths.fill(-DEPTH_LIMIT, base, from).fill(-DEPTH_LIMIT, end, base + rows);
    }
    let inside = 0;
    for (let cell = from; cell < end; cell++) {
      inside ^= crossings[cell];
      const distance = Math.min(reach, Math.sqrt(squaredDistance[cell]));
      const depth = Math.min(DEPTH_LIMIT, offset + slope * (inside ? distance : -distance));
      if (mode === 'add') depths[cell] = Math.max(depths[cell], depth);
      else depths[cell] = Math.min(depths[cell], mode === 'subtract' ? -depth : depth);
      crossings[cell] = 0;
      squaredDistance[cell] = Infinity;
    }
  }
}

/** The depth of every cell, at `column · rows + row`. */
export function rasterise(drawing: Drawing, { columns, rowHz }: Grid): Float32Array {
  const cellCount = columns.length * rowHz.length;
  const scratch: Scratch = {
    squaredDistance: new Float32Array(cellCount).fill(Infinity),
    crossings: new Uint8Array(cellCount),
  };

  function run(instructions: Drawing): Float32Array {
    const depths = new Float32Array(cellCount).fill(-DEPTH_LIMIT);
    for (const instruction of instructions) {
      if (instruction.mode === 'invert') {
        for (let cell = 0; cell < cellCount; cell++) depths[cell] = -depths[cell];
      } else if (instruction.mode === 'merge') {
        const other = run(instruction.drawing);
        for (let cell = 0; cell < cellCount; cell++)
          depths[cell] = Math.max(depths[cell], other[cell]);
      } else {
        const { mode, figure } = instruction;
        paint(depths, mode, figure, trace(figure, columns, scratch), scratch);
      }
    }
    return depths;
  }

  return run(drawing);
}
