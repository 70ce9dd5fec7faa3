export const BASIS_NAMES = ['fast', 'published'] as const;
export type BasisName = (typeof BASIS_NAMES)[number];

/** The coefficients of one stretch of the frequency axis. They run along time, one a tile. */
export interface Band {
  /** Absent for the bands that take what lies below and above all notes. */
  readonly note?: number;
  readonly lowHz: number;
  readonly highHz: number;
  /** The index of the band's first coefficient. */
  readonly offset: number;
  readonly tileCount: number;
  /** In samples. Tile j is centred at (j + ½) · `tileLength`. */
  readonly tileLength: number;
}

/** An orthonormal basis whose every vector, or atom, belongs to one note and one moment. */
export interface SemitoneBasis {
  /** The number of samples, and so of coefficients. It may be more than was asked for. */
  readonly length: number;
  /** From low to high. */
  readonly bands: readonly Band[];
  /**
   * Shorter input is padded with zeros. Given `only`, the coefficients of all other bands are
   * left at zero, which can save time.
   */
  analyse(samples: ArrayLike<number>, only?: ReadonlySet<Band>): Float64Array;
  synthesise(coefficients: Float64Array): Float64Array;
}

/** What a basis is built for. */
export interface BasisRequest {
  readonly length: number;
  readonly sampleRate: number;
  /** The frequency of A4. */
  readonly tuningHz: number;
}

/** A view of one band's coefficients. */
export function tilesOf(coefficients: Float64Array, band: Band): Float64Array {
  return coefficients.subarray(band.offset, band.offset + band.tileCount);
}

export function padded(samples: ArrayLike<number>, length: number): Float64Array {
  const values = new Float64Array(length);
  values.set(samples);
  return values;
}
