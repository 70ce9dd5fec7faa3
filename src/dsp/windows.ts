// Windows and fades.

/** The periodic Hann window, sin²(πn/size), whose peak is at size/2. */
export function hann(size: number): Float64Array {
  return Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 2);
}

/** Four terms, with side lobes 92 dB down (Harris, 1978). It is symmetric, and never zero. */
export function blackmanHarris(size: number): Float64Array {
  return Float64Array.from({ length: size }, (_, n) => {
    const turn = (2 * Math.PI * (n + 0.5)) / size;
    return (
      0.35875 -
      0.48829 * Math.cos(turn) +
      0.14128 * Math.cos(2 * turn) -
      0.01168 * Math.cos(3 * turn)
    );
  });
}

/** The root of `hann`: a narrower main lobe, and more leakage. */
export function sineWindow(size: number): Float64Array {
  return hann(size).map(Math.sqrt);
}

/** The window that undoes `analysis` when frames `hop` apart are weighted by it and added. */
export function dualWindow(analysis: Float64Array, hop: number): Float64Array {
  const overlap = new Float64Array(hop);
  analysis.forEach((weight, n) => (overlap[n % hop] += weight * weight));
  return analysis.map((weight, n) => weight / overlap[n % hop]);
}

/** The power of two that is nearest to a duration. */
export function frameSizeNear(seconds: number, sampleRate: number): number {
  return 2 ** Math.round(Math.log2(seconds * sampleRate));
}
