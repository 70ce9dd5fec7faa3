import { seededRandom } from '../../dsp/random';
import { isFloat, sizeOf, type SampleFormat } from './formats';

/**
 * Moves samples onto a format's grid. A sample that is already on it stays as it is, so untouched
 * sound and digital silence get no dither. Any other gets triangular dither of ±1 step.
 */
export class Quantizer {
  clippedSamples = 0;
  /** Seeded, so that the same edit always exports to the same bytes. */
  private readonly random = seededRandom(1);

  /** `limitsFloats` is for a lossy file, which players decode to integers. */
  constructor(
    private readonly format: SampleFormat,
    private readonly limitsFloats: boolean = false,
  ) {}

  quantize(samples: Float64Array): void {
    if (this.limitsFloats) return this.limit(samples);
    if (isFloat(this.format)) return;
    if (this.format === 'alaw' || this.format === 'ulaw') {
      // The encoder takes the nearest level. The steps are uneven, so no one dither would fit.
      for (const sample of samples) if (Math.abs(sample) > 1) this.clippedSamples++;
      return;
    }
    const scale = 2 ** (8 * sizeOf(this.format) - 1);
    const step = 1 / scale;
    for (let n = 0; n < samples.length; n++) {
      const exact = samples[n] * scale;
      if (exact === Math.floor(exact) && exact < scale && exact >= -scale) continue;
      if (Math.abs(exact) > scale) this.clippedSamples++;
      const dithered = Math.floor(exact + this.random() - this.random() + 0.5);
      samples[n] = Math.max(-scale, Math.min(scale - 1, dithered)) * step;
    }
  }

  private limit(samples: Float64Array): void {
    for (let n = 0; n < samples.length; n++) {
      if (Math.abs(samples[n]) <= 1) continue;
      samples[n] = Math.sign(samples[n]);
      this.clippedSamples++;
    }
  }
}
