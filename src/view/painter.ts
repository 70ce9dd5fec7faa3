import { clamp } from '../core/numbers';
import type { Span } from '../core/span';
import type { AnalysisSettings } from '../transform/analysis';
import type { SourceRequest } from '../transform/strip-source';
import type { ColumnRun, Strip } from '../transform/strips';
import type { Piece } from './tiles';
import { sampleToX, xToSample, type TimeAxis } from './time-axis';

/** The levels drawn in the palette's first and last colour. */
export interface LevelRange {
  readonly floorDb: number;
  readonly ceilingDb: number;
}

/** A strip whose source is at hand, and the cells that were last made from it. */
export interface Resident<Cells = unknown> {
  readonly request: SourceRequest;
  made?: {
    /** Stands for the settings that they were made with. */
    readonly key: string;
    readonly strip: Strip;
    readonly cells: Cells;
  };
}

/** How one channel's part of the canvas is to look. */
export interface PaneLook {
  readonly settings: AnalysisSettings;
  /** Of its rows, from the top down, as shares of the Nyquist frequency. */
  readonly edges: Float32Array;
  /** Stands for the edges. */
  readonly rowsKey: string;
}

export interface Pane<Data> extends PaneLook {
  readonly top: number;
  readonly height: number;
  readonly pieces: readonly Piece<Data>[];
}

/**
 * A whole picture, in the canvas's own pixels. A pixel shows the loudest cell whose centre lies in
 * it, so that no thin line is lost. Where bins are taller than pixels, it is interpolated.
 */
export interface Scene<Data> {
  readonly time: TimeAxis;
  readonly height: number;
  readonly levels: LevelRange;
  readonly palette: Uint32Array<ArrayBuffer>;
  readonly panes: readonly Pane<Data>[];
}

/** In columns. Where a column's middle lies on a pixel's edge, it keeps rounding from taking sides. */
const TIE_BREAK = 2 ** -10;

/** The left edge of the pixel at `x`, in columns from the start of a run. */
export function columnAt(run: ColumnRun, time: TimeAxis, x: number): number {
  return (xToSample(time, x) - run.startSample) / run.samplesPerColumn + TIE_BREAK;
}

/** The first and the last of a run's columns that the pixel at `x` shows. */
export function columnsAt(run: ColumnRun, time: TimeAxis, x: number): [number, number] {
  const left = columnAt(run, time, x);
  const width = time.samplesPerPixel / run.samplesPerColumn;
  const middle = Math.floor(left + width / 2);
  return [
    clamp(Math.min(middle, Math.ceil(left - 0.5)), 0, run.columns - 1),
    clamp(Math.max(middle, Math.ceil(left + width - 1.5)), 0, run.columns - 1),
  ];
}

/** The pixel columns whose centres lie in a span, the end exclusive. */
export function pixelsOf(span: Span, time: TimeAxis): [left: number, right: number] {
  const edge = (sample: number): number =>
    Math.max(0, Math.min(time.width, Math.ceil(sampleToX(time, sample) - 0.5)));
  return [edge(span.startSample), edge(span.endSample)];
}

/** Setting a canvas's size clears and reallocates it, even when the size is the same. */
export function resizeCanvas(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

export function context2d(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  // Asking for a canvas in main memory spares a round trip to the GPU for every `putImageData`.
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser gave no 2D canvas.');
  return context;
}
