export const FRAME_SIZES = [256, 512, 1024, 2048, 4096, 8192, 16384] as const;
export const ADAPTIVE_RULES = ['sparse', 'max', 'pitch', 'whitened'] as const;
export type AdaptiveRule = (typeof ADAPTIVE_RULES)[number];
export const QUANTITIES = ['magnitude', 'phase', 'frequency'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** How each cell gets its λ. A fixed λ of 0 is an ordinary Hann STFT. */
export type Coupling =
  | { readonly kind: 'fixed'; readonly lambda: number }
  | {
      readonly kind: 'adaptive';
      readonly rule: AdaptiveRule;
      /** From −1, which favours tones, to 1, which favours transients. */
      readonly bias: number;
    };

export interface AnalysisSettings {
  /** One of `FRAME_SIZES`. */
  readonly size: number;
  /** 1 to 4. */
  readonly passes: number;
  readonly coupling: Coupling;
  /**
   * Absent for the seam-free view. Otherwise the picture is the published, untapered matrix of
   * frames laid end to end, one of which starts at this sample.
   */
  readonly singleFrameOrigin?: number;
  /** What is found beside the magnitudes. */
  readonly quantity?: Quantity;
  /** Moves each cell's power to the bin of its instantaneous frequency. */
  readonly sharpen?: boolean;
}

/** Column j summarises the samples from `startSample + j · samplesPerColumn` up to the next. */
export interface AnalysisRequest extends AnalysisSettings {
  readonly channel: number;
  readonly startSample: number;
  /** At least 1. The page asks for powers of two, with `startSample` a multiple. */
  readonly samplesPerColumn: number;
  readonly columns: number;
  /** Asks for a quick likeness from one frame a column, however long the column is. */
  readonly draft?: boolean;
}

export interface Spectrogram {
  readonly columns: number;
  /** size/2 + 1. */
  readonly bins: number;
  /**
   * Linear, at `column · bins + bin`. White noise is equally bright at every λ and zoom, and a
   * full-scale sine reads 1 at λ = 0.
   */
  readonly magnitudes: Float32Array;
  /** The λ of each cell, from 0 to 255 for 0 to 1. Absent where λ is fixed. */
  readonly lambdas?: Uint8Array;
  /** For the quantity `phase`: in radians, of a cosine at the column's middle sample. */
  readonly phases?: Float32Array;
  /** For the quantity `frequency`: each cell's instantaneous frequency in hertz. */
  readonly frequencies?: Float32Array;
}

/** The silent picture of a request, for an engine to fill. */
export function blankSpectrogram({
  size,
  columns,
  coupling,
  quantity,
}: AnalysisRequest): Spectrogram {
  const bins = size / 2 + 1;
  const lambdas = coupling.kind === 'adaptive' ? new Uint8Array(columns * bins) : undefined;
  const cells = (): Float32Array => new Float32Array(columns * bins);
  return {
    ...{ columns, bins, magnitudes: cells(), lambdas },
    ...(quantity === 'phase' && { phases: cells() }),
    ...(quantity === 'frequency' && { frequencies: cells() }),
  };
}
