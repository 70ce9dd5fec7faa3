import type { PureTask } from '../core/job';
import { release } from '../core/memory';
import { applyBiquads } from '../dsp/biquad';
import { largestMagnitude } from '../dsp/statistics';
import { levelKernel } from './kernel';
import { limit, type Limiting } from './limiter';
import { truePeakOf } from './true-peak';
import { kWeighting } from './weighting';

export interface ScanSettings {
  /** A sample of this size or more counts as clipped. */
  readonly clipLevel: number;
  /** Measures the sound as this would leave it. */
  readonly limiting?: Limiting;
  /** Saves most of the time where the true peak is not wanted. It then reads as the sample peak. */
  readonly skipsTruePeak?: boolean;
}

export interface SlicedBlock extends ScanSettings {
  /** With margins. They are used up. */
  readonly channels: Float32Array[];
  readonly startSample: number;
  readonly sampleRate: number;
  readonly weights: readonly number[];
  /** The indices at which slices start, and then that at which the last ends. */
  readonly edges: readonly number[];
}

/** One value a slice in each array. */
export interface Scan {
  /** The mean square, weighted by frequency and summed over the weighted channels. */
  readonly powers: Float64Array;
  readonly peaks: Float32Array;
  /** The largest share that the limiter took off. */
  readonly depths: Float32Array;
  readonly truePeak: number;
  readonly clipped: number;
}

/** A limiter holds its gain for far longer, so no dip falls between two looks. */
const DEPTH_STRIDE = 16;

function scanBlock(block: SlicedBlock): Scan {
  const { channels, sampleRate, edges, weights, limiting, clipLevel } = block;
  const count = edges.length - 1;
  const powers = new Float64Array(count);
  const [peaks, depths] = [new Float32Array(count), new Float32Array(count)];

  function forEachSlice(
    visit: (slice: number, address: number, length: number, channel: number) => void,
  ): void {
    channels.forEach((samples, channel) => {
      const row = levelKernel().placeFloats(samples);
      for (let slice = 0; slice < count; slice++)
        visit(slice, row + 4 * edges[slice], edges[slice + 1] - edges[slice], channel);
    });
  }

  if (limiting) {
    const depthAt = limit(channels, block.startSample, sampleRate, limiting);
    for (let slice = 0; slice < count; slice++) {
      for (let index = edges[slice]; index < edges[slice + 1]; index += DEPTH_STRIDE)
        depths[slice] = Math.max(depths[slice], depthAt(index));
    }
  }

  const { peakOf, countFrom, energyOf } = levelKernel().exports;
  let clipped = 0;
  forEachSlice((slice, address, length) => {
    const peak = peakOf(address, length);
    peaks[slice] = Math.max(peaks[slice], peak);
    if (peak >= clipLevel) clipped += countFrom(address, length, clipLevel);
  });
  const peak = largestMagnitude(peaks);
  const truePeak = block.skipsTruePeak ? peak : truePeakOf(channels, edges[0], edges[count], peak);

  applyBiquads(channels, kWeighting(sampleRate));
  forEachSlice((slice, address, length, channel) => {
    powers[slice] += (weights[channel] * energyOf(address, length)) / Math.max(1, length);
  });
  release(...channels);
  return { powers, peaks, depths, truePeak, clipped };
}

export const task: PureTask<SlicedBlock, Scan> = {
  name: 'levels/scan',
  consumes: ({ channels }) => channels,
  run: scanBlock,
};
