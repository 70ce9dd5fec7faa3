import type { Span } from '../core/span';
import type { FrequencyAxis } from './frequency-axis';
import type { Piece } from './tiles';
import { sampleToX, type TimeAxis } from './time-axis';

/** The levels drawn in the palette's first and last colour. */
export interface LevelRange {
  readonly floorDb: number;
  readonly ceilingDb: number;
}

/** One channel's strip of the canvas, and the tiles that fill it. */
export interface Pane<Cells> {
  readonly top: number;
  readonly height: number;
  readonly pieces: readonly Piece<Cells>[];
}

/** A whole picture. Everything here is in the canvas's own pixels, the time axis too. */
export interface Scene<Cells> {
  readonly time: TimeAxis;
  readonly height: number;
  readonly frequency: FrequencyAxis;
  readonly sampleRate: number;
  readonly levels: LevelRange;
  readonly palette: Uint32Array<ArrayBuffer>;
  readonly panes: readonly Pane<Cells>[];
}

/**
 * Draws tiles on a canvas. A pixel shows the loudest cell whose centre lies in it, so that no thin
 * line is lost, and where bins are taller than pixels the level is interpolated between them.
 */
export interface Painter<Cells> {
  readonly canvas: HTMLCanvasElement;
  paint(scene: Scene<Cells>): void;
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
