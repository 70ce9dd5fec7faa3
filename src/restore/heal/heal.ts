// y = x + region(estimate − x): the estimate is taken only inside the region.
import { wholeSpan, type Patch, type Recording, type RecordingShape } from '../../audio/recording';
import { InputError, LimitError } from '../../core/errors';
import { checkpoint, type Job } from '../../core/job';
import { formatTime } from '../../core/quantities';
import { blocksOf, intersection, lengthOf, overlaps, widened, type Span } from '../../core/span';
import type { Rendering } from '../../flow/step';
import { Mask } from '../../transform/mask/mask';
import type { Region } from '../../transform/mask/region';
import { slabsOf } from '../../transform/mask/slabs';
import {
  channelSignal,
  patchAdding,
  type RegionFilter,
  type SpanReader,
} from '../../transform/region-filter';
import { bandLimited } from './band-limit';
import { estimateGap, SURROUNDINGS_SECONDS, withRoomTone } from './estimate';
import { appendGap, gapsIn, type Gap } from './gaps';

const LONGEST_HEAL_SECONDS = 10;

function checkLength({ startSample, endSample }: Gap, sampleRate: number): void {
  if (endSample - startSample <= LONGEST_HEAL_SECONDS * sampleRate) return;
  throw new LimitError(
    `Healing rebuilds up to ${LONGEST_HEAL_SECONDS} s at a stretch, and the selection from ` +
      `${formatTime(startSample / sampleRate)} is longer. Select less, or use gain or erase.`,
  );
}

/** `values` from `firstSample` on, and zero elsewhere. */
function signalOf(values: Float64Array, firstSample: number): SpanReader {
  return ({ startSample, endSample }) =>
    Promise.resolve(
      new Float64Array(endSample - startSample).map(
        (_, n) => values[startSample + n - firstSample] ?? 0,
      ),
    );
}

/** An estimate already joins its neighbours, and a feather would leave damage in. */
export function unfeathered(region: Region): Region {
  return { ...region, featherSamples: region.featherSamples ?? 0 };
}

/** Throws if one of them cannot be healed. */
export function healGaps(region: Region, shape: RecordingShape, size: number): Gap[] {
  const gaps: Gap[] = [];
  for (const tile of new Mask(region, shape, size).tiles(wholeSpan(shape))) {
    for (const gap of gapsIn(tile, shape, size)) {
      appendGap(gaps, gap);
      checkLength(gaps[gaps.length - 1], shape.sampleRate);
    }
  }
  if (gaps.some((gap) => lengthOf(gap) >= shape.frameCount)) {
    throw new InputError(
      'Healing rebuilds a selection from the sound before and after it, and this one leaves none. Select only the damage, or use repair for clicks and erase for a steady tone.',
    );
  }
  return gaps;
}

/** Spans that each hold whole gaps, and are quicker to find than the gaps are. */
function stretchesOf(region: Region, shape: RecordingShape): Span[] {
  const stretches: Gap[] = [];
  for (const slab of slabsOf(region, shape)) appendGap(stretches, slab);
  return stretches;
}

export function checkHeal(region: Region, shape: RecordingShape, size: number): void {
  const surelyFits = Math.min(LONGEST_HEAL_SECONDS * shape.sampleRate, shape.frameCount - 1);
  if (stretchesOf(region, shape).some((stretch) => lengthOf(stretch) > surelyFits))
    healGaps(unfeathered(region), shape, size);
}

export function healBlocks(
  region: Region,
  shape: RecordingShape,
): Pick<Rendering, 'blocks' | 'needs'> {
  const longestGap = Math.ceil(LONGEST_HEAL_SECONDS * shape.sampleRate);
  const surroundings = Math.ceil(SURROUNDINGS_SECONDS * shape.sampleRate);
  const stretches = stretchesOf(region, shape);
  return {
    blocks: stretches.flatMap((stretch) => [...blocksOf(stretch, longestGap)]),
    needs: (block) =>
      stretches
        .filter((stretch) => overlaps(stretch, block))
        .map((stretch) =>
          widened(intersection(stretch, widened(block, longestGap)) ?? block, surroundings),
        ),
  };
}

interface HealPlan {
  readonly channels: readonly number[];
  readonly gaps: readonly Gap[];
  readonly roomTone?: boolean;
}

/** Heals those of a region's gaps that reach into a block. */
export async function* healPatches(
  input: Recording,
  { channels, gaps, roomTone }: HealPlan,
  block: Span,
  regionFilter: RegionFilter,
  job: Job,
): AsyncGenerator<Patch> {
  const own = gaps.filter((gap) => overlaps(gap, block));
  let done = 0;
  for (const gap of own) {
    for (const channel of channels) {
      checkpoint(job, done++ / (own.length * channels.length));
      const likeliest = await estimateGap(input, channel, gap, gaps);
      const estimate = roomTone ? await withRoomTone(likeliest, input, channel, gap) : likeliest;
      const damaged = await channelSignal(input, channel)(gap);
      const wanted = estimate.map((value, n) => value - damaged[n]);
      const correction = signalOf(bandLimited(wanted, gap, input.sampleRate), gap.startSample);
      const tiles = regionFilter.mask.tiles(gap);
      for (const { tile, contents } of await regionFilter.contents(tiles, [correction], {
        re: 1,
        im: 0,
      })) {
        // A tile may also hold part of the next gap.
        const from = Math.max(gap.startSample, tile.startSample);
        const change = contents[0].subarray(
          from - tile.startSample,
          gap.endSample - tile.startSample,
        );
        yield await patchAdding(input, channel, from, change);
      }
    }
  }
}
