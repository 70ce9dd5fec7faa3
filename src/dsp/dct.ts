import { dft, multiplyComplex, phasors } from './dft';

/**
 * The orthonormal DCT-IV, X[k] = √(2/N) · Σ x[n]·cos(π(n + ½)(k + ½)/N), in place and for any
 * length. It is its own inverse.
 */
export function dct4(values: Float64Array): void {
  if (values.length % 2 === 0) evenDct4(values);
  else oddDct4(values);
}

/** Samples from both ends pair up as complex numbers, for a DFT of half the length. */
function evenDct4(values: Float64Array): void {
  const size = values.length;
  const scale = Math.sqrt(2 / size);
  const turns = phasors(size / 2, -Math.PI / (8 * size), -Math.PI / size);
  const pairs = new Float64Array(size);
  for (let n = 0; n < size; n += 2) {
    pairs[n] = values[n];
    pairs[n + 1] = values[size - 1 - n];
  }
  multiplyComplex(pairs, turns);
  dft(pairs);
  multiplyComplex(pairs, turns);
  for (let k = 0; k < size; k += 2) {
    values[k] = scale * pairs[k];
    values[size - 1 - k] = -scale * pairs[k + 1];
  }
}

/** Every other sample of the signal, extended oddly past its end, holds all of it once. */
function oddDct4(values: Float64Array): void {
  const size = values.length;
  const scale = Math.sqrt(2 / size);
  const work = new Float64Array(2 * size);
  for (let n = 0; n < 2 * size; n += 2) work[n] = n < size ? values[n] : -values[2 * size - 1 - n];
  multiplyComplex(work, phasors(size, 0, -Math.PI / size));
  dft(work);
  multiplyComplex(work, phasors(size, -Math.PI / (4 * size), -Math.PI / (2 * size)));
  for (let k = 0; k < size; k++) values[k] = scale * work[2 * k];
}
