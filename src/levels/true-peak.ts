// The peaks of the waveform between its samples, by ITU-R BS.1770 annex 2. It oversamples eight
// times where the standard asks for four, which misses the crest of a tone by 0.17 dB at most.
import { range } from '../core/numbers';
import { windowedSinc } from '../dsp/sinc';
import { sumOf } from '../dsp/vectors';
import { levelKernel } from './kernel';
import { CELL_LENGTH } from './limiter-envelope';

/** With 32 taps, this leaves the interpolator flat to 0.03 dB up to 0.45 of the sample rate. */
const REJECTION_DB = 52;

const response = windowedSinc(1, CELL_LENGTH, REJECTION_DB);

/** In the order that the kernel reads them, each four times over. */
const WEIGHTS = range(CELL_LENGTH).flatMap((pair) => {
  const evenAndOdd = [1 / 8, 2 / 8, 3 / 8].flatMap((phase) => {
    const [near, far] = [response(pair + phase), response(pair + 1 - phase)];
    return [(near + far) / 2, (near - far) / 2];
  });
  return [response(pair + 0.5), ...evenAndOdd].flatMap((weight) => range(4).fill(weight));
});

/** No point can stand higher than this many times the samples around it. */
const MOST_OVERSHOOT = 2 * sumOf(range(CELL_LENGTH).map((pair) => Math.abs(response(pair + 0.5))));

/**
 * The true peak of each cell from the sample `start` on, over all channels. A peak under `floor`
 * may read too low, which saves most of the work. It reads a cell's length further on each side.
 */
export function cellPeaks(
  channels: readonly Float32Array[],
  start: number,
  cellCount: number,
  floor: number,
): Float32Array {
  const kernel = levelKernel();
  const [peaks, weights] = [kernel.zeros(4 * cellCount), kernel.placeFloats(WEIGHTS)];
  const length = (cellCount + 2) * CELL_LENGTH;
  const row = kernel.reserve(4 * length);
  for (const samples of channels) {
    kernel.floats(row, length).set(samples.subarray(start - CELL_LENGTH).subarray(0, length));
    kernel.exports.truePeaks(
      peaks,
      row + 4 * CELL_LENGTH,
      cellCount,
      weights,
      floor / MOST_OVERSHOOT,
    );
  }
  return kernel.floats(peaks, cellCount).slice();
}

/** The true peak from `start` to `end`, given the largest sample there. */
export function truePeakOf(
  channels: readonly Float32Array[],
  start: number,
  end: number,
  samplePeak: number,
): number {
  const cellCount = Math.floor((end - start) / CELL_LENGTH);
  if (cellCount === 0) return samplePeak;
  const [last] = cellPeaks(channels, end - CELL_LENGTH, 1, samplePeak);
  return cellPeaks(channels, start, cellCount, samplePeak).reduce((a, b) => Math.max(a, b), last);
}
