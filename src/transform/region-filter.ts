// A filter run over the tiles of a region.
import type { Patch, Recording, RecordingShape } from '../audio/recording';
import { widened, type Span } from '../core/span';
import type { Complex, Filter, Resolution } from './filter';
import { Mask, type Tile } from './mask/mask';
import type { Region } from './mask/region';

/** The sound that is filtered. It is zero wherever it is not defined. */
export type Signal = (span: Span) => Promise<Float64Array>;

export function channelSignal(recording: Recording, channel: number): Signal {
  return async ({ startSample, endSample }) =>
    new Float64Array(await recording.read(channel, startSample, endSample - startSample));
}

export class RegionFilter {
  readonly mask: Mask;

  constructor(
    region: Region,
    recording: RecordingShape,
    private readonly resolution: Resolution,
    private readonly filter: Filter,
  ) {
    this.mask = new Mask(region, recording, resolution.size);
  }

  /** `weight` times the part of `signal` that lies in the region, over one tile. */
  async content(tile: Tile, signal: Signal, weight: Complex): Promise<Float64Array> {
    const { size, lambda } = this.resolution;
    const samples = await signal(widened(tile, size / 2));
    return this.filter.content({ tile, samples, size, lambda, weight });
  }
}

/** A channel with `change` added from `startSample` on. Where that is 0, not one bit differs. */
export async function patchAdding(
  input: Recording,
  channel: number,
  startSample: number,
  change: Float64Array,
): Promise<Patch> {
  const samples = await input.read(channel, startSample, change.length);
  for (let n = 0; n < samples.length; n++) if (change[n] !== 0) samples[n] += change[n];
  return { channel, startSample, samples };
}
