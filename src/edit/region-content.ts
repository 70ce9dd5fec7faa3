import { copyOverlap, shapeOf, type Recording } from '../audio/recording';
import type { Filter, Resolution } from '../transform/filter';
import { channelSignal, RegionFilter } from '../transform/region-filter';
import type { Region } from './region';
import { chooseResolution } from './resolution';

/** What lies inside a region, with silence elsewhere. It is computed as it is read. */
export function regionContent(
  input: Recording,
  region: Region,
  filter: Filter,
  resolution: Resolution = chooseResolution(region, input),
): Recording {
  const regionFilter = new RegionFilter(region, input, resolution, filter);
  return {
    ...shapeOf(input),
    async read(channel, startSample, length) {
      const samples = new Float32Array(length);
      if (!region.channels.includes(channel)) return samples;
      const signal = channelSignal(input, channel);
      for (const tile of regionFilter.mask.tiles({
        startSample,
        endSample: startSample + length,
      })) {
        const content = await regionFilter.content(tile, signal, { re: 1, im: 0 });
        copyOverlap(new Float32Array(content), tile.startSample, samples, startSample);
      }
      return samples;
    },
  };
}
