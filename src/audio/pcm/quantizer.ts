import type { ByteArray } from '../bytes';
import type { Samples } from './decode';
import { interleaved } from './encode';
import { isFloat, sizeOf, type SampleFormat } from './formats';
import { pcmKernel } from './kernel';

/**
 * Moves samples onto a format's grid. A sample that is already on it stays as it is, so untouched
 * sound and digital silence get no dither. Any other gets triangular dither of ±1 step.
 */
export class Quantizer {
  clippedSamples = 0;
  /** Seeded, so that the same edit always exports to the same bytes. */
  private readonly randomState = Uint32Array.of(0x2c1b3c6d);

  /** `limitsFloats` is for a lossy file, which players decode to integers. */
  constructor(
    private readonly format: SampleFormat,
    private readonly limitsFloats: boolean = false,
  ) {}

  /** Interleaved and little-endian. The channels may be overwritten. */
  bytesOf(channels: readonly Samples[]): ByteArray {
    const { format } = this;
    // The encoder takes the nearest level. The steps are uneven, so no one dither would fit.
    const isCompanded = format === 'alaw' || format === 'ulaw';
    if (this.limitsFloats || isCompanded) for (const samples of channels) this.limit(samples);
    return isFloat(format) || isCompanded ? interleaved(channels, format) : this.rounded(channels);
  }

  private rounded(channels: readonly Samples[]): ByteArray {
    const [size, { length }] = [sizeOf(this.format), channels[0]];
    const stride = size * channels.length;
    const offset = this.format === 'u8' ? 128 : 0;
    const kernel = pcmKernel();
    const state = kernel.place(this.randomState);
    const [from, to] = [kernel.reserve(8 * length), kernel.reserve(stride * length)];
    channels.forEach((samples, channel) => {
      kernel.doubles(from, length).set(samples);
      const place = [to + channel * size, stride, size];
      this.clippedSamples += kernel.exports.packIntegers(from, length, ...place, offset, state);
    });
    new Uint8Array(this.randomState.buffer).set(kernel.bytes(state, 4));
    return kernel.bytes(to, stride * length).slice();
  }

  private limit(samples: Samples): void {
    for (let n = 0; n < samples.length; n++) {
      if (Math.abs(samples[n]) <= 1) continue;
      samples[n] = Math.sign(samples[n]);
      this.clippedSamples++;
    }
  }
}
