import binary from '../../kernels/fourier/convolution.ts?wasm';
import { nextPowerOfTwo } from '../core/numbers';
import { sharedKernel, type Routines } from './kernel';

const COMPLEX_BYTES = 16;

const convolver = sharedKernel<Routines<'prepare' | 'correlatePair'>>(binary);

/**
 * out[n] = Σ taps[j] · signal[n + j], wherever the taps lie wholly within the signal, by
 * overlap-save. Each transform takes two blocks, as its real and imaginary parts.
 */
export function correlate(signal: Float64Array, taps: Float64Array): Float64Array {
  const output = new Float64Array(signal.length - taps.length + 1);
  const bothBlocks = taps.length + Math.ceil(output.length / 2) - 1;
  const size = nextPowerOfTwo(Math.max(2, Math.min(bothBlocks, 4 * taps.length)));
  const kernel = convolver();
  const work = kernel.reserve(4 * size * COMPLEX_BYTES);
  const pair = kernel.doubles(work + 3 * size * COMPLEX_BYTES, 2 * size);
  const blocks = [pair.subarray(0, size), pair.subarray(size)];
  blocks[0].fill(0).set(taps);
  kernel.exports.prepare(work, size);

  const hop = size - taps.length + 1;
  for (let start = 0; start < output.length; start += 2 * hop) {
    const starts = [start, start + hop];
    pair.fill(0);
    starts.forEach((from, part) => blocks[part].set(signal.subarray(from, from + size)));
    kernel.exports.correlatePair(work, size);
    starts.forEach((from, part) => {
      const valid = output.subarray(from, from + hop);
      valid.set(blocks[part].subarray(0, valid.length));
    });
  }
  return output;
}
