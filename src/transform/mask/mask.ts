// A region cut into the tiles that a filter works on.
import type { RecordingShape } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { blocksOf, overlaps, widened, type Span } from '../../core/span';
import { drawingOf, reachOf, type Drawing, type Grid, type Pen } from './drawing';
import { featherPen, KEYS_PER_FEATHER } from './feather';
import { shapesOf, type Region, type Shape } from './region';
import { cutBy, slabsOf, spanOf, type Slab } from './slabs';

const STEADY_TILE_LENGTH = 1 << 18;
const MOST_HOP = 256;
const MOST_KEYS = 256;

/**
 * The mask over a span, as depths on a grid whose rows are bins. Its columns, the keys, are at the
 * tile's first sample, every `hop` samples after, and its last. Depth is linear between keys.
 */
export interface Tile extends Span {
  /** Infinite where the mask does not change. There is then one key. */
  readonly hop: number;
  readonly firstBin: number;
  readonly grid: Grid;
  readonly drawing: Drawing;
}

/** A span throughout which the mask changes about equally fast. */
interface Piece extends Slab {
  readonly hop: number;
}

/** Where a shape makes the mask change, and how close its keys must be. */
function changesOf(shape: Shape, pen: Pen, recording: RecordingShape): (Span & { hop: number })[] {
  const longestHop = pen.samples / pen.slope / KEYS_PER_FEATHER;
  const hop = clamp(2 ** Math.floor(Math.log2(longestHop)), 1, MOST_HOP);
  const span = spanOf(shape);
  const margin = Math.ceil(reachOf(pen) * pen.samples);
  if (shape.kind !== 'box') return [{ ...widened(span, margin), hop }];
  return [span.startSample, span.endSample]
    .filter((edge) => edge > 0 && edge < recording.frameCount)
    .map((edge) => ({ startSample: edge - margin, endSample: edge + margin, hop }));
}

/** The first and last row that a drawing may select. */
function rowsReached(drawing: Drawing, rowCount: number): [number, number] {
  let [first, last] = [rowCount, -1];
  for (const instruction of drawing) {
    if (instruction.mode === 'invert' || instruction.mode === 'merge') return [0, rowCount - 1];
    if (instruction.mode !== 'add') continue;
    const { segments, rowUnits, rowPerUnit, offset, slope } = instruction.figure;
    let [lowest, highest] = [Infinity, -Infinity];
    for (let at = 1; at < segments.length; at += 2) {
      lowest = Math.min(lowest, segments[at]);
      highest = Math.max(highest, segments[at]);
    }
    rowUnits.forEach((units, row) => {
      const outside = Math.max(lowest - units, units - highest) * rowPerUnit[row];
      if (outside < offset / slope) [first, last] = [Math.min(first, row), Math.max(last, row)];
    });
  }
  return [first, last];
}

export class Mask {
  /** How many samples the tiles can hold in all. */
  readonly length: number;
  private readonly pieces: readonly Piece[];

  /** `size` is the frame size of the edit. */
  constructor(
    private readonly region: Region,
    private readonly recording: RecordingShape,
    private readonly size: number,
  ) {
    const changes = shapesOf(region).flatMap((shape) =>
      changesOf(shape, this.penFor(shape), recording),
    );
    this.pieces = slabsOf(region, recording).flatMap((slab) =>
      cutBy(slab, changes).map((span) => ({
        ...span,
        bands: slab.bands,
        hop: Math.min(...changes.filter((change) => overlaps(change, span)).map(({ hop }) => hop)),
      })),
    );
    this.length = this.pieces.reduce((sum, piece) => sum + piece.endSample - piece.startSample, 0);
  }

  /** The tiles that overlap `span`, in order. The mask is zero wherever there is none. */
  *tiles(span: Span): Generator<Tile> {
    for (const piece of this.pieces.filter((piece) => overlaps(piece, span))) {
      for (const block of this.blocksWithin(piece, span)) {
        const tile = this.tileOf(block, piece);
        if (tile) yield tile;
      }
    }
  }

  /** Keys fall on the same samples whichever span is asked for. */
  private blocksWithin(piece: Piece, span: Span): Iterable<Span> {
    const steady = piece.hop === Infinity;
    const length = steady
      ? STEADY_TILE_LENGTH
      : Math.min(clamp(this.size, 4096, 16384), MOST_KEYS * piece.hop);
    const skipped = Math.max(0, span.startSample - piece.startSample);
    const startSample = piece.startSample + skipped - (steady ? 0 : skipped % length);
    const wanted = span.endSample - startSample;
    const end = startSample + (steady ? wanted : Math.ceil(wanted / length) * length);
    return blocksOf({ startSample, endSample: Math.min(piece.endSample, end) }, length);
  }

  private tileOf(span: Span, { hop, bands }: Piece): Tile | undefined {
    const last = span.endSample - span.startSample - 1;
    const keyCount = hop === Infinity ? 1 : 1 + Math.max(1, Math.ceil(last / hop));
    const columns = new Float32Array(keyCount).map(
      (_, key) => Math.min(key && key * hop, last) + 0.5,
    );
    const binHz = this.recording.sampleRate / this.size;
    const tileOver = (firstBin: number, lastBin: number): Tile => {
      const rowHz = new Float64Array(lastBin - firstBin + 1).map((_, r) => (firstBin + r) * binHz);
      const grid = { originSample: span.startSample, columns, rowHz };
      const drawing = drawingOf(this.region.steps, this.recording, grid, (shape) =>
        this.penFor(shape),
      );
      return { ...span, hop, firstBin, grid, drawing };
    };

    const lowestBin = Math.floor(bands[0][0] / binHz);
    const widest = tileOver(lowestBin, Math.ceil(bands[bands.length - 1][1] / binHz));
    const rowCount = widest.grid.rowHz.length;
    const [firstRow, lastRow] = rowsReached(widest.drawing, rowCount);
    if (firstRow > lastRow) return undefined;
    const isTight = lastRow - firstRow > 0.8 * rowCount;
    return isTight ? widest : tileOver(lowestBin + firstRow, lowestBin + lastRow);
  }

  private penFor(shape: Shape): Pen {
    return featherPen(shape, this.region, this.recording.sampleRate, this.size);
  }
}
