// The sound of the operations that act on a region.
import { wholeSpan, type Patch, type Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { dbToGain } from '../core/numbers';
import { blocksOf } from '../core/span';
import { healPatches } from '../restore/heal/heal';
import type { Complex, Filter } from '../transform/filter';
import { channelSignal, patchAdding, RegionFilter, type Signal } from '../transform/region-filter';
import { movedRegion } from './region';
import { regionContent } from './region-content';
import type { RegionOperation } from './region-operation';

const KEEP_BLOCK_LENGTH = 1 << 18;

/** y = x + weight · region(signal), where the signal is x unless another is given. */
async function* addedPatches(
  input: Recording,
  operation: RegionOperation,
  filter: Filter,
  job: Job,
  weight: Complex,
  signalOf: (channel: number) => Signal = (channel) => channelSignal(input, channel),
): AsyncGenerator<Patch> {
  const regionFilter = new RegionFilter(operation.region, input, operation, filter);
  let done = 0;
  for (const tile of regionFilter.mask.tiles(wholeSpan(input))) {
    checkpoint(job, done / regionFilter.mask.length);
    for (const channel of operation.region.channels) {
      const change = await regionFilter.content(tile, signalOf(channel), weight);
      yield await patchAdding(input, channel, tile.startSample, change);
    }
    done += tile.endSample - tile.startSample;
  }
}

async function* keptPatches(
  input: Recording,
  operation: RegionOperation,
  filter: Filter,
  job: Job,
): AsyncGenerator<Patch> {
  const kept = regionContent(input, operation.region, filter, operation);
  for (const { startSample, endSample } of blocksOf(wholeSpan(input), KEEP_BLOCK_LENGTH)) {
    for (const channel of operation.region.channels) {
      checkpoint(job, startSample / input.frameCount);
      const samples = await kept.read(channel, startSample, endSample - startSample);
      yield { channel, startSample, samples };
    }
  }
}

/** What must be added to a channel for it to sound as it did `offset` samples earlier. */
function pasteSignal(input: Recording, channel: number, offset: number): Signal {
  const signal = channelSignal(input, channel);
  return async (span) => {
    const here = await signal(span);
    const copied = await signal({
      startSample: span.startSample - offset,
      endSample: span.endSample - offset,
    });
    return copied.map((value, n) => value - here[n]);
  };
}

export function regionPatches(
  input: Recording,
  operation: RegionOperation,
  filter: Filter,
  job: Job,
): AsyncIterable<Patch> {
  const scaled = (re: number, im: number = 0): AsyncIterable<Patch> =>
    addedPatches(input, operation, filter, job, { re: re - 1, im });
  switch (operation.kind) {
    case 'gain':
      return scaled(dbToGain(operation.gainDb));
    case 'erase':
      return scaled(1 - (operation.strength ?? 1));
    case 'phase': {
      const radians = (operation.degrees * Math.PI) / 180;
      // sin π is not quite 0, and an inverted time range should be exact.
      return scaled(Math.cos(radians), operation.degrees % 180 === 0 ? 0 : Math.sin(radians));
    }
    case 'keep':
      return keptPatches(input, operation, filter, job);
    case 'heal':
      return healPatches(input, operation.region, operation, filter, job);
    case 'paste': {
      const { offsetSamples } = operation;
      const region = movedRegion(operation.region, offsetSamples, input);
      return addedPatches(
        input,
        { ...operation, region },
        filter,
        job,
        { re: 1, im: 0 },
        (channel) => pasteSignal(input, channel, offsetSamples),
      );
    }
  }
}
