// Float64 transforms of any length in O(N log N): mixed radices, or else Bluestein's algorithm.
// Unlike `Fft` they need no plan, which suits long transforms whose lengths never come again.
import binary from '../../kernels/fourier/transforms.ts?wasm';
import { sharedKernel, type Routines } from './kernel';

const kernel = sharedKernel<Routines<'dft' | 'dct4' | 'fastLength'>>(binary);

/** The first of 4, 5, 6 or 7 times a power of two from `least` on: under a quarter more. */
export function fastLength(least: number): number {
  return kernel().exports.fastLength(least);
}

/** X[k] = Σ x[n]·e^(−2πi·nk/N), in place. Re and im are interleaved. */
export function dft(values: Float64Array): void {
  inPlace('dft', values, values.length / 2);
}

/**
 * The orthonormal DCT-IV, X[k] = √(2/N) · Σ x[n]·cos(π(n + ½)(k + ½)/N), in place. It is its own
 * inverse.
 */
export function dct4(values: Float64Array): void {
  inPlace('dct4', values, values.length);
}

function inPlace(transform: 'dft' | 'dct4', values: Float64Array, size: number): void {
  if (size === 0) return;
  const fourier = kernel();
  const start = fourier.placeDoubles(values);
  fourier.exports[transform](start, size, fourier.reserve(0));
  values.set(fourier.doubles(start, values.length));
}
