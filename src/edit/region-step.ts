// The sound of the operations that act on a region.
import { patched, readChannels, wholeSpan } from '../audio/recording';
import type { Recording, RecordingShape } from '../audio/recording';
import { dbToGain } from '../core/numbers';
import { blocksOf, mergedSpans, overlapsAny, shifted, widened, type Span } from '../core/span';
import type { Rendering, Step } from '../flow/step';
import { healBlocks, healGaps, healPatches, unfeathered } from '../restore/heal/heal';
import type { Gap } from '../restore/heal/gaps';
import type { Complex, Filter, Resolution } from '../transform/filter';
import { shapesOf } from '../transform/mask/region';
import { slabsOf } from '../transform/mask/slabs';
import { channelSignal, RegionFilter, type SpanReader } from '../transform/region-filter';
import { movedRegion, type Region } from './region';
import { regionContent } from './region-content';
import type { RegionOperation } from './action';

const LEAST_BLOCK_LENGTH = 1 << 16;
/** For work that is cheap by the sample, and has a cost for each block. */
const LONG_BLOCK_LENGTH = 1 << 18;

/** A tile of the mask that a block only touches is filtered whole, and is at most this long. */
const LONGEST_KEYED_TILE = 16384;

/** The filter is made on the thread that renders, and only there. */
export type FilterSource = () => Promise<Filter>;

let knownCpuFilter: Promise<Filter> | undefined;

export const cpuFilter: FilterSource = () =>
  (knownCpuFilter ??= import('../transform/cpu/filter').then(({ CpuFilter }) => new CpuFilter()));

/** What filtering a block reads. */
export function filterReach(block: Span, { size }: Resolution): Span {
  return widened(block, LONGEST_KEYED_TILE + size / 2);
}

export interface Addition extends Resolution {
  readonly region: Region;
  readonly weight: Complex;
}

/** y = x + weight · region(sound), with one sound a channel. Where that adds 0, not one bit differs. */
export async function withContentAdded(
  input: Recording,
  block: Span,
  addition: Addition,
  sounds: readonly SpanReader[],
  filter: Filter,
): Promise<Float32Array[]> {
  const { region, weight } = addition;
  const regionFilter = new RegionFilter(region, input, addition, filter);
  const rows = await readChannels(input, block, region.channels);
  const tiles = regionFilter.mask.tiles(block);
  for (const { tile, contents } of await regionFilter.contents(tiles, sounds, weight)) {
    const shift = tile.startSample - block.startSample;
    contents.forEach((change, index) => {
      const row = rows[index];
      const end = Math.min(change.length, row.length - shift);
      for (let n = Math.max(0, -shift); n < end; n++)
        if (change[n] !== 0) row[shift + n] += change[n];
    });
  }
  return rows;
}

export function regionBlocks(region: Region, shape: RecordingShape, length: number): Span[] {
  return mergedSpans(slabsOf(region, shape)).flatMap((span) => [...blocksOf(span, length)]);
}

/** With an offset, what is added makes each channel sound as it did so many samples earlier. */
function adding(
  addition: Addition,
  shape: RecordingShape,
  filter: FilterSource,
  offset?: number,
): Rendering {
  const { region, size } = addition;
  const isSteady = shapesOf(region).every(({ kind }) => kind === 'box');
  const blockLength = isSteady ? LONG_BLOCK_LENGTH : Math.max(LEAST_BLOCK_LENGTH, 4 * size);
  function soundOf(input: Recording, channel: number): SpanReader {
    const read = channelSignal(input, channel);
    if (offset === undefined) return read;
    return async (span) => {
      const here = await read(span);
      return (await read(shifted(span, -offset))).map((value, n) => value - here[n]);
    };
  }
  return {
    channels: region.channels,
    blocks: regionBlocks(region, shape, blockLength),
    needs: (block) => [0, offset ?? 0].map((by) => shifted(filterReach(block, addition), -by)),
    async render(input, block) {
      const sounds = region.channels.map((channel) => soundOf(input, channel));
      return withContentAdded(input, block, addition, sounds, await filter());
    },
  };
}

function keeping(
  operation: RegionOperation,
  shape: RecordingShape,
  filter: FilterSource,
): Rendering {
  const { region } = operation;
  const kept = mergedSpans(slabsOf(region, shape));
  return {
    channels: region.channels,
    blocks: [...blocksOf(wholeSpan(shape), LONG_BLOCK_LENGTH)],
    needs: (block) => (overlapsAny(kept, block) ? [filterReach(block, operation)] : []),
    render: async (input, block) =>
      readChannels(regionContent(input, region, await filter(), operation), block, region.channels),
  };
}

function healing(
  operation: RegionOperation & { readonly roomTone?: boolean },
  shape: RecordingShape,
  filter: FilterSource,
): Rendering {
  const region = unfeathered(operation.region);
  let gaps: Gap[] | undefined;
  return {
    channels: region.channels,
    ...healBlocks(region, shape),
    async render(input, block, job) {
      gaps ??= healGaps(region, shape, operation.size);
      const regionFilter = new RegionFilter(region, shape, operation, await filter());
      const plan = { channels: region.channels, gaps, roomTone: operation.roomTone };
      const patches = healPatches(input, plan, block, regionFilter, job);
      return patched(input, block, region.channels, patches);
    },
  };
}

function renderingOf(
  operation: RegionOperation,
  shape: RecordingShape,
  filter: FilterSource,
): Rendering {
  const scaling = (re: number, im: number = 0): Rendering =>
    adding({ ...operation, weight: { re: re - 1, im } }, shape, filter);
  switch (operation.kind) {
    case 'gain':
      return scaling(dbToGain(operation.gainDb));
    case 'erase':
      return scaling(1 - (operation.strength ?? 1));
    case 'phase': {
      const radians = (operation.degrees * Math.PI) / 180;
      // sin π is not quite 0, and an inverted time range should be exact.
      return scaling(Math.cos(radians), operation.degrees % 180 === 0 ? 0 : Math.sin(radians));
    }
    case 'keep':
      return keeping(operation, shape, filter);
    case 'heal':
      return healing(operation, shape, filter);
    case 'paste': {
      const { offsetSamples } = operation;
      const region = movedRegion(operation.region, offsetSamples, shape);
      return adding(
        { ...operation, region, weight: { re: 1, im: 0 } },
        shape,
        filter,
        offsetSamples,
      );
    }
  }
}

export function regionStep(
  operation: RegionOperation,
  shape: RecordingShape,
  filter: FilterSource = cpuFilter,
): Step {
  return { shape, rendering: renderingOf(operation, shape, filter) };
}
