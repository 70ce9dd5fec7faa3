import { interpolateRdYlBu, interpolateSinebow, interpolateTurbo } from 'd3-scale-chromatic';
import { isWithin, LAMBDA_STEPS, type LambdaRange } from '../transform/lambda-range';
import { colourTable, type ColourMap } from './colour-map';

/** A palette is this many rows of 256 levels, one row for each step of λ, as packed RGBA. */
export const PALETTE_ROWS = LAMBDA_STEPS;
/** Enough to find one's way by. */
const TRACE_BRIGHTNESS = 0.22;

/** The level alone decides the colour. */
export function levelPalette(colourMap: ColourMap): Uint32Array<ArrayBuffer> {
  const colours = new Uint32Array(colourTable(colourMap).buffer);
  return Uint32Array.from({ length: PALETTE_ROWS * 256 }, (_, index) => colours[index % 256]);
}

/** What a picture's hue can stand for. */
export type Hue = 'lambda' | 'phase' | 'frequency';

/** CSS colours for 0 to 1: blue tones to red attacks, a circle, and blue below to red above. */
export const HUE_COLOURS: Readonly<Record<Hue, (share: number) => string>> = {
  lambda: (lambda) => interpolateTurbo(0.14 + 0.82 * lambda),
  phase: interpolateSinebow,
  frequency: (share) => interpolateRdYlBu(1 - share),
};

/** By eye. Past 1 a hue pales, which would misstate an angle, and the angles of quiet cells are noise. */
function brightnessOf(hue: Hue, level: number): number {
  return hue === 'lambda' ? 0.12 + level / 170 : Math.min(1, (level / 220) ** 2);
}

/** The level decides the brightness. */
export function huePalette(hue: Hue): Uint32Array<ArrayBuffer> {
  const bytes = new Uint8ClampedArray(PALETTE_ROWS * 256 * 4).fill(255);
  for (let row = 0; row < PALETTE_ROWS; row++) {
    const colour = (HUE_COLOURS[hue]((row + 0.5) / PALETTE_ROWS).match(/\d+/g) ?? []).map(Number);
    for (let level = 0; level < 256; level++) {
      const shade = colour.map((part) => part * brightnessOf(hue, level));
      bytes.set(shade, 4 * (row * 256 + level));
    }
  }
  return new Uint32Array(bytes.buffer);
}

/** The same, with the cells whose λ is out of a range left as a faint grey trace. */
export function withinLambdas(
  palette: Uint32Array<ArrayBuffer>,
  range: LambdaRange,
): Uint32Array<ArrayBuffer> {
  return palette.map((colour, index) => {
    if (isWithin(range, ((index >> 8) * 256) / PALETTE_ROWS)) return colour;
    return 0xff000000 + 0x010101 * Math.round(TRACE_BRIGHTNESS * (index % 256));
  });
}
