// A filter run over the tiles of a region.
import type { Patch, Recording, RecordingShape } from '../audio/recording';
import { widened, type Span } from '../core/span';
import type { Complex, Filter, FilterRequest, Resolution } from './filter';
import { Mask, type Tile } from './mask/mask';
import type { Region } from './mask/region';

/** The sound that is filtered. It is zero wherever it is not defined. */
export type SpanReader = (span: Span) => Promise<Float64Array>;
export type { SpanReader as Signal };

/** One tile's content, for each of the sounds that were filtered. */
export interface TileContents {
  readonly tile: Tile;
  readonly contents: readonly Float64Array[];
}

export function channelSignal(recording: Recording, channel: number): SpanReader {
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

  /** `weight` times the part of a sound that lies in the region, over one tile. */
  async content(tile: Tile, sound: SpanReader, weight: Complex): Promise<Float64Array> {
    const [{ contents }] = await this.contents([tile], [sound], weight);
    return contents[0];
  }

  /** The same for several tiles of several sounds, such as channels, with one wait for a GPU. */
  async contents(
    tiles: Iterable<Tile>,
    sounds: readonly SpanReader[],
    weight: Complex,
  ): Promise<TileContents[]> {
    const { size, lambda } = this.resolution;
    const listed = [...tiles];
    const requests: FilterRequest[] = [];
    for (const tile of listed)
      for (const read of sounds)
        requests.push({ tile, size, lambda, weight, samples: await read(widened(tile, size / 2)) });
    const all = await this.filter.contents(requests);
    return listed.map((tile) => ({ tile, contents: all.splice(0, sounds.length) }));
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
