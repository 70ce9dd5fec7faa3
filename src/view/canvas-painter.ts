import { clamp } from '../core/numbers';
import { rowEdgesInBins } from './frequency-axis';
import { cellsByRow, levelTable, type PackedCells } from './packed-cells';
import { context2d, pixelsOf, resizeCanvas } from './painter';
import type { Painter, Pane, Scene } from './painter';
import type { Piece } from './tiles';
import { xToSample } from './time-axis';

interface Rows {
  readonly key: string;
  readonly cells: Int32Array;
}

function rowsOf(
  data: PackedCells,
  { frequency, sampleRate }: Scene<PackedCells>,
  { height }: Pane<PackedCells>,
  known?: Rows,
): Rows {
  const key = JSON.stringify([frequency, height]);
  if (known?.key === key) return known;
  const edges = rowEdgesInBins(frequency, height, 2 * (data.bins - 1), sampleRate);
  return { key, cells: cellsByRow(data, edges) };
}

/** The CPU engine's painter, and the twin of `shaders/draw.wgsl`. */
export class CanvasPainter implements Painter<PackedCells> {
  readonly canvas = document.createElement('canvas');
  private readonly context = context2d(this.canvas);
  private image = new ImageData(1, 1);
  private levels: Uint8ClampedArray = new Uint8ClampedArray();
  private levelsKey = '';
  /** The tiles on screen as rows of pixels, which panning can reuse. */
  private rows = new Map<PackedCells, Rows>();
  private palette?: Uint32Array;
  private layoutKey = '';
  /** The tile that fills each part of the image, so that a new tile costs only its own pixels. */
  private painted = new Map<string, PackedCells>();

  paint(scene: Scene<PackedCells>): void {
    this.prepare(scene);
    const [earlierRows, earlierPainted] = [this.rows, this.painted];
    [this.rows, this.painted] = [new Map(), new Map()];
    for (const pane of scene.panes) {
      for (const piece of pane.pieces) {
        const { data } = piece.tile;
        const rows = rowsOf(data, scene, pane, this.rows.get(data) ?? earlierRows.get(data));
        const part = [pane.top, ...pixelsOf(piece, scene.time)].join();
        this.rows.set(data, rows);
        this.painted.set(part, data);
        if (earlierPainted.get(part) !== data) this.paintPiece(scene, pane, piece, rows.cells);
      }
    }
    this.context.putImageData(this.image, 0, 0);
  }

  /** Clears the image, unless only its tiles have changed. */
  private prepare({ time, height, levels, frequency, palette, panes }: Scene<PackedCells>): void {
    const layoutKey = JSON.stringify([
      time,
      height,
      levels,
      frequency,
      panes.map(({ top }) => top),
    ]);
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

  private paintPiece(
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
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let row = 0; row < pane.height; row++) {
      const to = (pane.top + row) * time.width + left;
      colourRow(pixels, to, cells, row * columns, first, last, this.levels, palette);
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
    pixels[to + x] = palette[((cell & 0xf8) << 5) | levels[cell >> 16]];
  }
}
