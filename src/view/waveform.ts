import type { Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { release } from '../core/memory';
import { clamp } from '../core/numbers';
import { blocksOf } from '../core/span';
import { CLIP_LEVEL } from '../levels/levels';
import type { Lane } from './lanes';
import { pixelsOf } from './painter';
import type { Piece, TilePlace } from './tiles';
import { sampleToX, xToSample, type TimeAxis } from './time-axis';

/** Each column's least and greatest sample, in turn. */
export type Peaks = Float32Array;

export const OVER_COLOUR = '#ff5449';

const BLOCK_LENGTH = 1 << 18;
const DRAFT_LENGTH = 2048;

/** A draft looks only at the start of each column. */
export async function peaksOf(recording: Recording, place: TilePlace, job: Job): Promise<Peaks> {
  const { channel, samplesPerColumn, columns } = place;
  const peaks = Float32Array.from({ length: 2 * columns }, (_, n) => (n % 2 ? -1e30 : 1e30));
  const include = async (startSample: number, length: number): Promise<void> => {
    const samples = await recording.read(channel, startSample, length);
    for (let from = 0; from < length; from += samplesPerColumn) {
      const at = 2 * Math.floor((startSample + from - place.startSample) / samplesPerColumn);
      let [least, greatest] = [peaks[at], peaks[at + 1]];
      for (let n = from, end = Math.min(length, from + samplesPerColumn); n < end; n++) {
        if (samples[n] < least) least = samples[n];
        if (samples[n] > greatest) greatest = samples[n];
      }
      peaks.set([least, greatest], at);
    }
    release(samples);
  };
  const span = { ...place, endSample: Math.min(place.endSample, recording.frameCount) };
  if (place.draft) {
    const length = Math.min(DRAFT_LENGTH, samplesPerColumn);
    const starts = [...blocksOf(span, samplesPerColumn)].map(({ startSample }) => startSample);
    await Promise.all(starts.map((startSample) => include(startSample, length)));
    return peaks;
  }
  for (const { startSample, endSample } of blocksOf(span, BLOCK_LENGTH)) {
    checkpoint(job, (startSample - span.startSample) / (span.endSample - span.startSample));
    await include(startSample, endSample - startSample);
  }
  return peaks;
}

/** One channel's part of a canvas, in the canvas's own pixels. */
export interface WaveformLane extends Lane {
  readonly pieces: readonly Piece<Peaks>[];
}

/** Draws on a clear canvas, with `fullScale` at each lane's edge. `colour` is `#rrggbb`. Overs are red. */
export function drawWaveforms(
  context: CanvasRenderingContext2D,
  time: TimeAxis,
  lanes: readonly WaveformLane[],
  { fullScale, colour }: { fullScale: number; colour: string },
): void {
  const image = time.samplesPerPixel < 1 ? undefined : clearImageFor(context.canvas);
  context.fillStyle = colour;
  for (const { top, height, pieces } of lanes) {
    const yOf = (value: number): number =>
      top + (height / 2) * (1 - clamp(value / fullScale, -1, 1));
    const inOrder = pieces.toSorted((a, b) => a.startSample - b.startSample);
    if (image) drawEnvelope(image, time, inOrder, yOf, colour);
    else drawSamples(context, time, inOrder, yOf);
  }
  if (image) context.putImageData(image, 0, 0);
}

const images = new WeakMap<HTMLCanvasElement, ImageData>();

/** A new one in every frame of a pan would keep the garbage collector busy. */
function clearImageFor(canvas: HTMLCanvasElement): ImageData {
  const { width, height } = canvas;
  const last = images.get(canvas);
  const image =
    last?.width === width && last.height === height ? last : new ImageData(width, height);
  images.set(canvas, image);
  image.data.fill(0);
  return image;
}

/** A `#rrggbb` colour as the four bytes of an opaque pixel. */
function pixelOf(colour: string): number {
  const bytes = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Int32Array(Uint8Array.of(...bytes, 255).buffer)[0];
}

/** Straight into pixels, since a rectangle a column costs a pan more than the spectrogram does. */
function drawEnvelope(
  { data: bytes, width, height }: ImageData,
  time: TimeAxis,
  pieces: readonly Piece<Peaks>[],
  yOf: (value: number) => number,
  colour: string,
): void {
  const pixels = new Int32Array(bytes.buffer);
  const [plain, over] = [colour, OVER_COLOUR].map(pixelOf);
  let [lastLeast, lastGreatest] = [-Infinity, Infinity];
  for (const piece of pieces) {
    const { data, startSample, samplesPerColumn, columns } = piece.tile;
    const columnAt = (x: number): number =>
      clamp(Math.floor((xToSample(time, x) - startSample) / samplesPerColumn), 0, columns - 1);
    const [left, right] = pixelsOf(piece, time);
    for (let x = left; x < Math.min(right, width); x++) {
      let least = Infinity;
      let greatest = -Infinity;
      const first = columnAt(x);
      const last = x + 1 === right ? columnAt(x + 1.5) : Math.max(first, columnAt(x + 1) - 1);
      for (let column = first; column <= last; column++) {
        least = Math.min(least, data[2 * column]);
        greatest = Math.max(greatest, data[2 * column + 1]);
      }
      // Reaching back to the last pixel keeps a steep slope unbroken.
      const top = Math.min(height - 1, Math.floor(yOf(Math.max(greatest, lastLeast))));
      const bottom = Math.min(height - 1, Math.floor(yOf(Math.min(least, lastGreatest))));
      const pixel = Math.max(-least, greatest) >= CLIP_LEVEL ? over : plain;
      for (let y = top; y <= bottom; y++) pixels[y * width + x] = pixel;
      lastLeast = least;
      lastGreatest = greatest;
    }
  }
}

function drawSamples(
  context: CanvasRenderingContext2D,
  time: TimeAxis,
  pieces: readonly Piece<Peaks>[],
  yOf: (value: number) => number,
): void {
  const hasRoomForDots = time.samplesPerPixel < 1 / 6;
  const overs = new Path2D();
  context.beginPath();
  for (const { tile, startSample, endSample } of pieces) {
    if (tile.samplesPerColumn > 1) continue;
    for (let sample = Math.floor(startSample); sample < endSample; sample++) {
      const x = sampleToX(time, sample + 0.5);
      const value = tile.data[2 * (sample - tile.startSample)];
      const y = yOf(value);
      if (Math.abs(value) >= CLIP_LEVEL) overs.rect(x - 2, y - 4, 4, 8);
      context.lineTo(x, y);
      if (hasRoomForDots) context.fillRect(x - 1.5, y - 1.5, 3, 3);
    }
  }
  context.save();
  context.strokeStyle = context.fillStyle;
  context.stroke();
  context.fillStyle = OVER_COLOUR;
  context.fill(overs);
  context.restore();
}
