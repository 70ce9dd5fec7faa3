// A recording with a change added to stretches of it, worked out a block at a time when read.
import { shapeOf, type Recording } from '../audio/recording';
import { range } from '../core/numbers';
import { overlaps, widened, type Span } from '../core/span';

export interface Rework {
  readonly channels: readonly number[];
  /** Disjoint. All samples outside them stay as they are. */
  readonly stretches: readonly Span[];
  /** The change fades over this many samples at the ends of a stretch, and from block to block. */
  readonly fadeLength: number;
  /** Samples that a block reads on either side of those that it changes. */
  readonly contextLength: number;
  /** The most samples that one block changes. */
  readonly blockLength: number;
  /** What to add to the samples that begin at `startSample`. */
  change(samples: Float32Array, startSample: number): Float64Array;
}

/** Reading in ascending order works each block out once, and holds two a channel at most. */
export function reworked(input: Recording, rework: Rework): Recording {
  const blocks = rework.stretches.flatMap((stretch) => overlappingBlocks(stretch, rework));
  const recent = new Map(
    rework.channels.map((channel) => [channel, new Map<Span, Float64Array>()]),
  );
  return {
    ...shapeOf(input),
    async read(channel, startSample, length) {
      const samples = await input.read(channel, startSample, length);
      const changes = recent.get(channel);
      if (!changes) return samples;
      const wanted = {
        startSample: Math.max(0, startSample),
        endSample: Math.min(input.frameCount, startSample + length),
      };
      for (const block of blocks.filter((candidate) => overlaps(candidate, wanted))) {
        const change = changes.get(block) ?? (await fadedChange(input, channel, block, rework));
        changes.set(block, change);
        if (changes.size > 2) changes.delete([...changes.keys()][0]);
        const end = Math.min(wanted.endSample, block.endSample);
        for (let n = Math.max(wanted.startSample, block.startSample); n < end; n++) {
          samples[n - startSample] += change[n - block.startSample];
        }
      }
      return samples;
    },
  };
}

/** Blocks of like length, each of which shares `fadeLength` samples with the next. */
function overlappingBlocks(stretch: Span, { fadeLength, blockLength }: Rework): Span[] {
  const distance = stretch.endSample - stretch.startSample - fadeLength;
  const count = Math.max(1, Math.ceil(distance / (blockLength - fadeLength)));
  const border = (index: number): number =>
    stretch.startSample + Math.round((index * distance) / count);
  return range(count).map((index) => ({
    startSample: border(index),
    endSample: border(index + 1) + fadeLength,
  }));
}

async function fadedChange(
  input: Recording,
  channel: number,
  block: Span,
  rework: Rework,
): Promise<Float64Array> {
  const { fadeLength, contextLength } = rework;
  const { startSample, endSample } = widened(block, contextLength);
  const samples = await input.read(channel, startSample, endSample - startSample);
  const change = rework
    .change(samples, startSample)
    .subarray(contextLength, samples.length - contextLength);
  for (let n = 0; n < fadeLength; n++) {
    const share = Math.sin(((Math.PI / 2) * (n + 0.5)) / fadeLength) ** 2;
    change[n] *= share;
    change[change.length - 1 - n] *= share;
  }
  return change;
}
