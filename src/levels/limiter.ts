// A true-peak limiter. All channels share one gain, so the image stays where it is.
import { dbToGain } from '../core/numbers';
import { levelKernel } from './kernel';
import { CELL_LENGTH, limiterDepths } from './limiter-envelope';
import { cellPeaks } from './true-peak';

export interface Limiting {
  /** Comes before the limiter. */
  readonly gainDb: number;
  readonly ceilingDb: number;
}

/** Covers the crests that oversampling misses, and those that the moving gain adds. */
const SAFETY_DB = 0.03;

/**
 * Amplifies and limits channels in place, all but their outer two cells. Their first sample is
 * `startSample` of the recording. Gives the share that was taken off at any index of them.
 */
export function limit(
  channels: readonly Float32Array[],
  startSample: number,
  sampleRate: number,
  { gainDb, ceilingDb }: Limiting,
): (index: number) => number {
  const start = (Math.ceil(startSample / CELL_LENGTH) + 1) * CELL_LENGTH - startSample;
  const cellCount = Math.floor((channels[0].length - start) / CELL_LENGTH) - 1;
  const threshold = dbToGain(ceilingDb - SAFETY_DB - gainDb);
  const peaks = cellPeaks(channels, start, cellCount, threshold);
  const depths = limiterDepths(peaks, threshold, CELL_LENGTH / sampleRate);
  const gain = dbToGain(gainDb);
  const gains = depths.map((depth) => gain * (1 - depth));
  for (const samples of channels) {
    const kernel = levelKernel();
    const row = kernel.placeFloats(samples);
    kernel.exports.ramp(row + 4 * start, cellCount, kernel.placeFloats(gains));
    samples.set(kernel.floats(row, samples.length));
  }
  return (index) => depths[Math.round((index - start) / CELL_LENGTH)];
}
