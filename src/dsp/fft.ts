import FFT from 'fft.js';

/** A float64 DFT for sizes that are powers of two, from 2. Complex arrays interleave re and im. */
export class Fft {
  private static readonly plans = new Map<number, Fft>();
  private readonly plan: FFT;
  private readonly spectrum: Float64Array;
  private readonly signal: Float64Array;

  private constructor(readonly size: number) {
    this.plan = new FFT(size);
    this.spectrum = new Float64Array(2 * size);
    this.signal = new Float64Array(2 * size);
  }

  static ofSize(size: number): Fft {
    const fft = Fft.plans.get(size) ?? new Fft(size);
    Fft.plans.set(size, fft);
    return fft;
  }

  /** `size` real samples to bins 0 .. size/2, which take `size + 2` numbers. */
  forwardReal(
    samples: Float64Array,
    bins: Float64Array = new Float64Array(this.size + 2),
  ): Float64Array {
    this.plan.realTransform(this.spectrum, samples);
    bins.set(this.spectrum.subarray(0, this.size + 2));
    return bins;
  }

  /** Undoes `forwardReal`. */
  inverseReal(
    bins: Float64Array,
    samples: Float64Array = new Float64Array(this.size),
  ): Float64Array {
    this.spectrum.set(bins.subarray(0, this.size + 2));
    this.plan.completeSpectrum(this.spectrum);
    this.plan.inverseTransform(this.signal, this.spectrum);
    for (let n = 0; n < this.size; n++) samples[n] = this.signal[2 * n];
    return samples;
  }

  /** Complex to complex. The two arrays must differ. */
  forward(input: Float64Array, output: Float64Array): void {
    this.plan.transform(output, input);
  }
}
