import { clamp } from '../core/numbers';
import { rowEdgesInBins } from './frequency-axis';
import { cellsByRow, levelTable, type PackedCells } from './packed-cells';
import { context2d, pixelsOf, resizeCanvas } from './painter';
import type { Painter, Pane, Scene } from './painter';
import type { Piece } from './tiles';
import { xToSample } from './time-axis';

/** The CPU engine's painter, and the twin of `shaders/draw.wgsl`. */
export class CanvasPainter implements Painter<PackedCells> {
  readonly canvas = document.createElement('canvas');
  private readonly context = context2d(this.canvas);
  private image = new ImageData(1, 1);
  private levels: Uint8ClampedArray = new Uint8ClampedArray();
  private levelsKey = '';
  /** The tiles on screen as rows of pixels, which panning can reuse. */
  private rows = new Map<PackedCells, { key: string; cells: Int32Array }>();

  paint(scene: Scene<PackedCells>): void {
    const { time, height, levels } = scene;
    resizeCanvas(this.canvas, time.width, height);
    if (this.image.width !== time.width || this.image.height !== height) {
      this.image = new ImageData(time.width, height);
    }
    if (this.levelsKey !== JSON.stringify(levels)) {
      this.levelsKey = JSON.stringify(levels);
      this.levels = levelTable(levels.floorDb, levels.ceilingDb);
    }
    const pixels = new Uint32Array(this.image.data.buffer).fill(0);
    const earlier = this.rows;
    this.rows = new Map();
    for (const pane of scene.panes) {
      const key = JSON.stringify([scene.frequency, pane.height]);
      for (const piece of pane.pieces) {
        const { data } = piece.tile;
        let rows = this.rows.get(data) ?? earlier.get(data);
        if (rows?.key !== key) {
          const size = 2 * (data.bins - 1);
          const edges = rowEdgesInBins(scene.frequency, pane.height, size, scene.sampleRate);
          rows = { key, cells: cellsByRow(data, edges) };
        }
        this.rows.set(data, rows);
        this.paintPiece(pixels, scene, pane, piece, rows.cells);
      }
    }
    this.context.putImageData(this.image, 0, 0);
  }

  private paintPiece(
    pixels: Uint32Array,
    { time, palette }: Scene<PackedCells>,
    pane: Pane<PackedCells>,
    piece: Piece<PackedCells>,
    cells: Int32Array,
  ): void {
    const { columns, startSample, samplesPerColumn } = piece.tile;
    const [left, right] = pixelsOf(piece, time);
    const width = right - left;
    const columnAt = (x: number): number => (xToSample(time, x) - startSample) / samplesPerColumn;
    const first = new Int32Array(width);
    const last = new Int32Array(width);
    for (let x = 0; x < width; x++) {
      const middle = Math.floor(columnAt(left + x + 0.5));
      first[x] = clamp(Math.min(middle, Math.ceil(columnAt(left + x) - 0.5)), 0, columns - 1);
      last[x] = clamp(Math.max(middle, Math.ceil(columnAt(left + x + 1) - 1.5)), 0, columns - 1);
    }
    const levels = this.levels;
    for (let row = 0; row < pane.height; row++) {
      const from = row * columns;
      const to = (pane.top + row) * time.width + left;
      for (let x = 0; x < width; x++) {
        let cell = cells[from + first[x]];
        for (let column = first[x] + 1; column <= last[x]; column++) {
          cell = Math.max(cell, cells[from + column]);
        }
        pixels[to + x] = palette[((cell & 0xf8) << 5) | levels[cell >> 16]];
      }
    }
  }
}
