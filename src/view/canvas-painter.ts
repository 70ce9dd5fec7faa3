import binary from '../../kernels/colour.ts?wasm';
import { sharedKernel, type Routines } from '../dsp/kernel';
import type { ColumnRun } from '../transform/strips';
import { levelTable } from './packed-cells';
import { columnsAt, context2d, pixelsOf, resizeCanvas } from './painter';
import type { Pane, Resident, Scene } from './painter';

/** Packed cells at `row · columns + column`, for the rows of their pane. */
type RowStrip = Resident<Int32Array>;

const colourKernel = sharedKernel<Routines<'colourRows'>>(binary);

/** The CPU engine's painter, and the twin of `shaders/draw.wgsl`. */
export class CanvasPainter {
  readonly canvas = document.createElement('canvas');
  private readonly context = context2d(this.canvas);
  private levels: Uint8ClampedArray = new Uint8ClampedArray();
  private levelsKey = '';
  private palette?: Uint32Array;
  private layoutKey = '';
  /** The cells that fill each part of the canvas, so that a new strip costs only its own pixels. */
  private painted = new Map<string, Int32Array>();

  paint(scene: Scene<RowStrip>): void {
    this.prepare(scene);
    const earlier = this.painted;
    this.painted = new Map();
    for (const pane of scene.panes) {
      for (const piece of pane.pieces) {
        const { made } = piece.tile.data;
        const [left, right] = pixelsOf(piece, scene.time);
        if (!made || left === right || pane.height === 0) continue;
        const part = [pane.top, left, right].join();
        this.painted.set(part, made.cells);
        if (earlier.get(part) !== made.cells)
          this.paintPart(scene, pane, left, right, made.strip, made.cells);
      }
    }
  }

  /** Clears the canvas, unless only its cells have changed. */
  private prepare({ time, height, levels, palette, panes }: Scene<RowStrip>): void {
    const layoutKey = JSON.stringify([time, height, levels, panes.map(({ top }) => top)]);
    if (layoutKey === this.layoutKey && palette === this.palette) return;
    [this.layoutKey, this.palette] = [layoutKey, palette];
    this.painted.clear();
    resizeCanvas(this.canvas, time.width, height);
    this.context.clearRect(0, 0, time.width, height);
    if (this.levelsKey !== JSON.stringify(levels)) {
      this.levelsKey = JSON.stringify(levels);
      this.levels = levelTable(levels.floorDb, levels.ceilingDb);
    }
  }

  private paintPart(
    { time, palette }: Scene<RowStrip>,
    { top, height }: Pane<RowStrip>,
    left: number,
    right: number,
    run: ColumnRun,
    cells: Int32Array,
  ): void {
    const width = right - left;
    const reaches = new Int32Array(2 * width);
    for (let x = 0; x < width; x++) reaches.set(columnsAt(run, time, left + x), 2 * x);
    const kernel = colourKernel();
    const [cellsAt, reachesAt, ...tables] = [cells, reaches, this.levels, palette].map((array) =>
      kernel.place(array),
    );
    const byteCount = 4 * width * height;
    const pixels = kernel.reserve(byteCount);
    kernel.exports.colourRows(cellsAt, run.columns, height, reachesAt, width, ...tables, pixels);
    const bytes = new Uint8ClampedArray(kernel.bytes(pixels, byteCount).buffer, pixels, byteCount);
    this.context.putImageData(new ImageData(bytes, width), left, top);
  }
}
