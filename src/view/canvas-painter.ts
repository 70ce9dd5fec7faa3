import type { ColumnRun } from '../transform/strips';
import { levelTable, paletteIndex } from './packed-cells';
import { columnsAt, context2d, pixelsOf, resizeCanvas } from './painter';
import type { Pane, Resident, Scene } from './painter';

/** Packed cells at `row · columns + column`, for the rows of their pane. */
type RowStrip = Resident<Int32Array>;

/** The CPU engine's painter, and the twin of `shaders/draw.wgsl`. */
export class CanvasPainter {
  readonly canvas = document.createElement('canvas');
  private readonly context = context2d(this.canvas);
  private image = new ImageData(1, 1);
  private levels: Uint8ClampedArray = new Uint8ClampedArray();
  private levelsKey = '';
  private palette?: Uint32Array;
  private layoutKey = '';
  /** The cells that fill each part of the image, so that a new strip costs only its own pixels. */
  private painted = new Map<string, Int32Array>();

  paint(scene: Scene<RowStrip>): void {
    this.prepare(scene);
    const earlier = this.painted;
    this.painted = new Map();
    for (const pane of scene.panes) {
      for (const piece of pane.pieces) {
        const { made } = piece.tile.data;
        if (!made) continue;
        const [left, right] = pixelsOf(piece, scene.time);
        const part = [pane.top, left, right].join();
        this.painted.set(part, made.cells);
        if (earlier.get(part) !== made.cells)
          this.paintPart(scene, pane, left, right, made.strip, made.cells);
      }
    }
    this.context.putImageData(this.image, 0, 0);
  }

  /** Clears the image, unless only its cells have changed. */
  private prepare({ time, height, levels, palette, panes }: Scene<RowStrip>): void {
    const layoutKey = JSON.stringify([time, height, levels, panes.map(({ top }) => top)]);
    if (layoutKey === this.layoutKey && palette === this.palette) return;
    [this.layoutKey, this.palette] = [layoutKey, palette];
    this.painted.clear();
    resizeCanvas(this.canvas, time.width, height);
    if (this.image.width === time.width && this.image.height === height) this.image.data.fill(0);
    else this.image = new ImageData(time.width, height);
    if (this.levelsKey !== JSON.stringify(levels)) {
      this.levelsKey = JSON.stringify(levels);
      this.levels = levelTable(levels.floorDb, levels.ceilingDb);
    }
  }

  private paintPart(
    { time, palette }: Scene<RowStrip>,
    pane: Pane<RowStrip>,
    left: number,
    right: number,
    run: ColumnRun,
    cells: Int32Array,
  ): void {
    const first = new Int32Array(right - left);
    const last = new Int32Array(right - left);
    for (let x = 0; x < first.length; x++) [first[x], last[x]] = columnsAt(run, time, left + x);
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let row = 0; row < pane.height; row++) {
      const to = (pane.top + row) * time.width + left;
      colourRow(pixels, to, cells, row * run.columns, first, last, this.levels, palette);
    }
  }
}

/** Each pixel takes the loudest of the cells from its `first` to its `last`. */
function colourRow(
  pixels: Uint32Array,
  to: number,
  cells: Int32Array,
  from: number,
  first: Int32Array,
  last: Int32Array,
  levels: Uint8ClampedArray,
  palette: Uint32Array,
): void {
  for (let x = 0; x < first.length; x++) {
    const end = from + last[x];
    let cell = cells[end];
    for (let at = from + first[x]; at < end; at++) cell = Math.max(cell, cells[at]);
    pixels[to + x] = palette[paletteIndex(cell, levels)];
  }
}
