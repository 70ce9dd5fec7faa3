// y = x + region(estimate − x): the estimate is taken only inside the region.
import { wholeSpan, type Patch, type Recording } from '../../audio/recording';
import { InputError, LimitError } from '../../core/errors';
import { checkpoint, type Job } from '../../core/job';
import { formatTime } from '../../core/quantities';
import type { Filter, Resolution } from '../../transform/filter';
import type { Region } from '../../transform/mask/region';
import {
  channelSignal,
  patchAdding,
  RegionFilter,
  type Signal,
} from '../../transform/region-filter';
import { confined } from './confine';
import { estimateGap } from './estimate';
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
function signalOf(values: Float64Array, firstSample: number): Signal {
  return ({ startSample, endSample }) =>
    Promise.resolve(
      new Float64Array(endSample - startSample).map(
        (_, n) => values[startSample + n - firstSample] ?? 0,
      ),
    );
}

export async function* healPatches(
  input: Recording,
  region: Region,
  resolution: Resolution,
  filter: Filter,
  job: Job,
): AsyncGenerator<Patch> {
  // An estimate already joins its neighbours, and a feather would leave damage in.
  const unfeathered = { ...region, featherSamples: region.featherSamples ?? 0 };
  const regionFilter = new RegionFilter(unfeathered, input, resolution, filter);
  const gaps: Gap[] = [];
  for (const tile of regionFilter.mask.tiles(wholeSpan(input))) {
    job.signal?.throwIfAborted();
    for (const gap of gapsIn(tile, input, resolution.size)) {
      appendGap(gaps, gap);
      checkLength(gaps[gaps.length - 1], input.sampleRate);
    }
  }

  if (gaps.some((gap) => gap.endSample - gap.startSample >= input.frameCount)) {
    throw new InputError(
      'Healing rebuilds a selection from the sound before and after it, and this one leaves none. Select only the damage, or use repair for clicks and erase for a steady tone.',
    );
  }

  let done = 0;
  for (const gap of gaps) {
    for (const channel of region.channels) {
      checkpoint(job, done++ / (gaps.length * region.channels.length));
      const estimate = await estimateGap(input, channel, gap, gaps);
      const damaged = await channelSignal(input, channel)(gap);
      const wanted = estimate.map((value, n) => value - damaged[n]);
      const cure = signalOf(confined(wanted, gap, input.sampleRate), gap.startSample);
      for (const tile of regionFilter.mask.tiles(gap)) {
        job.signal?.throwIfAborted();
        const change = await regionFilter.content(tile, cure, { re: 1, im: 0 });
        // A tile may also hold part of the next gap.
        const from = Math.max(gap.startSample, tile.startSample);
        const own = change.subarray(from - tile.startSample, gap.endSample - tile.startSample);
        yield await patchAdding(input, channel, from, own);
      }
    }
  }
}
