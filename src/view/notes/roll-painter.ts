import { clamp } from '../../core/numbers';
import { LOWEST_NOTE } from '../../notes/note-range';
import type { Roll } from '../../notes/roll';
import { context2d, pixelsOf, resizeCanvas, type LevelRange } from '../painter';
import type { Piece } from '../tiles';
import { xToSample, type TimeAxis } from '../time-axis';
import { isBlackKey, rowOf, visibleNotes, type PitchAxis } from './pitch-axis';

const LANES = { white: '#14151b', black: '#0b0c10', octaveLine: '#30343f' };
/** The quietest share of the levels fades into the lanes. */
const FADING_SHARE = 0.4;
/** From this height on, a row leaves a pixel free, which sets neighbouring notes apart. */
const LEAST_GAPPED_ROW = 5;

export interface RollScene {
  /** In the canvas's own pixels, as is `pitch`. */
  readonly time: TimeAxis;
  readonly pitch: PitchAxis;
  /** For each channel, the pieces that fill the view. Their energies are averaged. */
  readonly channels: readonly (readonly Piece<Roll>[])[];
  readonly levels: LevelRange;
  /** 256 RGBA entries. */
  readonly colours: Uint8Array;
}

/** Paints the roll one pixel a note, and then stretches each line over its row. */
export class RollPainter {
  private readonly lines = document.createElement('canvas');

  paint(context: CanvasRenderingContext2D, scene: RollScene): void {
    const { width } = scene.time;
    const notes = visibleNotes(scene.pitch);
    const image = new ImageData(width, notes.length);
    const palette = fadingPalette(scene.colours);
    const pixels = new Uint32Array(image.data.buffer);
    const { floorDb, ceilingDb } = scene.levels;
    notes.forEach((note, line) => {
      energiesAcross(scene, note).forEach((energy, x) => {
        const level = (10 * Math.log10(energy) - floorDb) / (ceilingDb - floorDb);
        pixels[line * width + x] = palette[Math.round(255 * clamp(level, 0, 1))];
      });
    });
    resizeCanvas(this.lines, width, notes.length);
    context2d(this.lines).putImageData(image, 0, 0);

    context.imageSmoothingEnabled = false;
    notes.forEach((note, line) => {
      const { y, height } = rowOf(scene.pitch, note);
      context.fillStyle = isBlackKey(note) ? LANES.black : LANES.white;
      context.fillRect(0, y, width, height);
      context.fillStyle = note % 12 === 0 ? LANES.octaveLine : LANES.black;
      context.fillRect(0, y + height - 1, width, 1);
      const gap = height >= LEAST_GAPPED_ROW ? 1 : 0;
      context.drawImage(this.lines, 0, line, width, 1, 0, y, width, height - gap);
    });
  }
}

function fadingPalette(colours: Uint8Array): Uint32Array {
  const bytes = Uint8ClampedArray.from(colours);
  for (let entry = 0; entry < 256; entry++) bytes[4 * entry + 3] = entry / FADING_SHARE;
  return new Uint32Array(bytes.buffer);
}

/** One note's energy at each pixel, on a line through the columns' centres. */
function energiesAcross({ time, channels }: RollScene, note: number): Float32Array {
  const across = new Float32Array(time.width);
  for (const piece of channels.flat()) {
    const { startSample, samplesPerColumn, data } = piece.tile;
    const row = data.energies.subarray((note - LOWEST_NOTE) * data.columns);
    if (row.length === 0) continue;
    const [left, right] = pixelsOf(piece, time);
    for (let x = left; x < right; x++) {
      const columns = (xToSample(time, x + 0.5) - startSample) / samplesPerColumn;
      const position = clamp(columns - 0.5, 0, data.columns - 1);
      const [before, after] = [row[Math.floor(position)], row[Math.ceil(position)]];
      across[x] += (before + (position % 1) * (after - before)) / channels.length;
    }
  }
  return across;
}
