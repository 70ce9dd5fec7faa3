import type { ByteArray } from '../bytes';
import type { Samples } from './decode';
import { interleaved, Rounding } from './encode';
import type { SampleFormat } from './formats';

/** Moves the samples of an export onto a format's grid, and counts those beyond full scale. */
export class Quantizer {
  private readonly rounding = new Rounding();

  /** `limitsFloats` is for a lossy file, which players decode to integers. */
  constructor(
    private readonly format: SampleFormat,
    private readonly limitsFloats: boolean = false,
  ) {}

  get clippedSamples(): number {
    return this.rounding.clippedSamples;
  }

  /** Interleaved and little-endian. The channels may be overwritten. */
  bytesOf(channels: readonly Samples[]): ByteArray {
    const { format } = this;
    // The encoder takes the nearest level. The steps are uneven, so no one dither would fit.
    const isCompanded = format === 'alaw' || format === 'ulaw';
    if (this.limitsFloats || isCompanded) for (const samples of channels) this.limit(samples);
    return interleaved(channels, format, this.rounding);
  }

  private limit(samples: Samples): void {
    for (let n = 0; n < samples.length; n++) {
      if (Math.abs(samples[n]) <= 1) continue;
      samples[n] = Math.sign(samples[n]);
      this.rounding.clippedSamples++;
    }
  }
}
