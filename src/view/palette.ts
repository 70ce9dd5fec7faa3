import { interpolateTurbo } from 'd3-scale-chromatic';
import { colourTable, type ColourMap } from './colour-map';

/** A palette is this many rows of 256 levels, one row for each step of λ, as packed RGBA. */
export const PALETTE_ROWS = 32;

/** The level alone decides the colour. */
export function levelPalette(colourMap: ColourMap): Uint32Array<ArrayBuffer> {
  const colours = new Uint32Array(colourTable(colourMap).buffer);
  return Uint32Array.from({ length: PALETTE_ROWS * 256 }, (_, index) => colours[index % 256]);
}

/** A CSS colour for λ, from blue for tones to red for transients. */
export function lambdaColour(lambda: number): string {
  return interpolateTurbo(0.14 + 0.82 * lambda);
}

/** λ decides the hue, and the level the brightness. */
export function lambdaPalette(): Uint32Array<ArrayBuffer> {
  const bytes = new Uint8ClampedArray(PALETTE_ROWS * 256 * 4).fill(255);
  for (let row = 0; row < PALETTE_ROWS; row++) {
    const hue = (lambdaColour(row / PALETTE_ROWS).match(/\d+/g) ?? []).map(Number);
    for (let level = 0; level < 256; level++) {
      const shade = hue.map((part) => part * (0.12 + level / 170));
      bytes.set(shade, 4 * (row * 256 + level));
    }
  }
  return new Uint32Array(bytes.buffer);
}
