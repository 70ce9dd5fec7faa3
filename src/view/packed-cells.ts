// A packed cell is its magnitude's float32 bits, with λ in the lowest byte, which leaves it right
// to −90 dB. Those bits grow as the logarithm does, so cells compare and interpolate as integers,
// and their top half indexes a table of levels: drawing takes no logarithm.
// In a picture of phase or frequency, that takes the place of λ. In a sharpened texture, the
// second byte says where in its bin the line lies.

export function unpackCell(cell: number): { magnitude: number; lambda: number } {
  const [magnitude] = new Float32Array(Int32Array.of(cell & ~0xff).buffer);
  return { magnitude, lambda: (cell & 0xff) / 255 };
}

const TOP_HALVES = 1 << 15;
let decibels: Float32Array | undefined;

/** For the top half of every cell, its level from 0 at `floorDb` to 255 at `ceilingDb`. */
export function levelTable(floorDb: number, ceilingDb: number): Uint8ClampedArray {
  decibels ??= new Float32Array(
    Int32Array.from({ length: TOP_HALVES }, (_, top) => (top << 16) | 0x8000).buffer,
  ).map((magnitude) => 20 * Math.log10(magnitude));
  const levels = new Uint8ClampedArray(TOP_HALVES);
  const levelsPerDb = 255 / (ceilingDb - floorDb);
  for (let top = 0; top < TOP_HALVES; top++) levels[top] = (decibels[top] - floorDb) * levelsPerDb;
  return levels;
}

/** Where a cell's colour is in a palette. */
export function paletteIndex(cell: number, levels: Uint8ClampedArray): number {
  return ((cell & 0xf8) << 5) | levels[cell >> 16];
}
