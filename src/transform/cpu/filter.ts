// Bins whose mask holds still through a tile go by fast convolution, and the rest by a sliding DFT.
// The cost so follows the area of a shape's moving edges more than that of the shape.
import { smoothingOf, type Filter, type FilterRequest } from '../filter';
import { maskAt } from '../mask/feather';
import { rasterise } from '../mask/rasterise';
import { addMovingContent, type RowRange } from './moving-filter';
import { steadyContent } from './steady-filter';

/** The runs of rows whose mask changes, joined across gaps of up to `gap` rows. */
function movingRows(depths: Float32Array, rowCount: number, gap: number): RowRange[] {
  const moves = new Uint8Array(rowCount);
  for (let key = rowCount; key < depths.length; key += rowCount) {
    for (let row = 0; row < rowCount; row++) {
      const depth = depths[key + row];
      if (depth !== depths[row] && maskAt(depth) !== maskAt(depths[row])) moves[row] = 1;
    }
  }
  const runs: RowRange[] = [];
  moves.forEach((moving, row) => {
    if (!moving) return;
    const last = runs.at(-1);
    if (last && row - last.end <= gap) last.end = row + 1;
    else runs.push({ first: row, end: row + 1 });
  });
  return runs;
}

export class CpuFilter implements Filter {
  /** Every channel of an edit has the same mask. */
  private readonly masks = new WeakMap<FilterRequest['tile'], Float32Array>();

  contents(requests: readonly FilterRequest[]): Promise<Float64Array[]> {
    return Promise.resolve(requests.map((request) => this.content(request)));
  }

  content(request: FilterRequest): Float64Array {
    const { tile, size } = request;
    const rowCount = tile.grid.rowHz.length;
    const depths = this.masks.get(tile) ?? rasterise(tile.drawing, tile.grid);
    this.masks.set(tile, depths);
    const moving = movingRows(depths, rowCount, 2 * smoothingOf(request).margin);

    const gains = new Float64Array(size / 2 + 1);
    gains.set(Float64Array.from(depths.subarray(0, rowCount), maskAt), tile.firstBin);
    for (const { first, end } of moving) gains.fill(0, tile.firstBin + first, tile.firstBin + end);
    const content = steadyContent(request, gains);
    if (moving.length > 0) addMovingContent(content, request, depths, moving);
    return content;
  }
}
