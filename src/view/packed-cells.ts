import type { Spectrogram } from '../transform/analysis';

/**
 * A tile for the 2D canvas. Each cell is its magnitude's float32 bits, with λ in the lowest byte.
 * Those bits grow as the logarithm does, so cells compare and interpolate as integers, and their
 * top half indexes a table of levels: drawing takes no logarithm.
 */
export interface PackedCells {
  readonly bins: number;
  /** At `column · bins + bin`. */
  readonly cells: Int32Array;
}

/** Reuses the spectrogram's memory. */
export function packCells({ bins, magnitudes, lambdas }: Spectrogram): PackedCells {
  const cells = new Int32Array(magnitudes.buffer, magnitudes.byteOffset, magnitudes.length);
  for (let n = 0; n < cells.length; n++) cells[n] = (cells[n] & ~0xff) | (lambdas ? lambdas[n] : 0);
  return { bins, cells };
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

/** Bins to rows, given the rows' edges from the top down. The result is at `row · columns + column`. */
export function cellsByRow({ bins, cells }: PackedCells, edges: Float32Array): Int32Array {
  const rows = edges.length - 1;
  const columns = cells.length / bins;
  const result = new Int32Array(rows * columns);
  for (let column = 0, base = 0; column < columns; column++, base += bins) {
    for (let row = 0; row < rows; row++) {
      const high = edges[row];
      const low = edges[row + 1];
      let loudest = 0;
      if (high - low >= 1) {
        const last = base + (high | 0);
        for (let at = base + Math.ceil(low); at <= last; at++)
          loudest = Math.max(loudest, cells[at]);
      } else {
        const bin = (high + low) / 2;
        const below = cells[base + (bin | 0)];
        const above = cells[base + Math.ceil(bin)];
        const share = bin - (bin | 0);
        loudest =
          ((below + share * (above - below)) & ~0xff) | ((share < 0.5 ? below : above) & 0xff);
      }
      result[row * columns + column] = loudest;
    }
  }
  return result;
}
