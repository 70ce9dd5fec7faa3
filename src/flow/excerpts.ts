// The input of one block as plain data, which any thread can render from.
import { copyOverlap, wholeSpan, type Recording, type RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import { intersection, lengthOf, type Span } from '../core/span';
import type { Step } from './step';

export interface Excerpt {
  readonly channel: number;
  readonly startSample: number;
  readonly samples: Float32Array;
}

export interface BlockInput {
  readonly block: Span;
  readonly shape: RecordingShape;
  readonly excerpts: readonly Excerpt[];
}

/** Reading what a step did not say it needs would make the cache wrong, so that throws. */
function recordingOfExcerpts({ shape, excerpts }: BlockInput): Recording {
  return {
    ...shape,
    async read(channel, startSample, length) {
      const samples = new Float32Array(length);
      const span = intersection({ startSample, endSample: startSample + length }, wholeSpan(shape));
      if (!span) return samples;
      const excerpt = excerpts.find(
        (one) =>
          one.channel === channel &&
          one.startSample <= span.startSample &&
          one.startSample + one.samples.length >= span.endSample,
      );
      if (!excerpt) {
        throw new Error(
          `A step read ${length} samples from ${startSample} of channel ${channel}, beyond its needs.`,
        );
      }
      copyOverlap(excerpt.samples, excerpt.startSample, samples, startSample);
      return samples;
    },
  };
}

export async function renderBlock(
  { rendering }: Step,
  input: BlockInput,
  job: Job,
): Promise<Float32Array[]> {
  const rows = (await rendering?.render(recordingOfExcerpts(input), input.block, job)) ?? [];
  const fits = rows.every((row) => row.length === lengthOf(input.block));
  if (!fits || rows.length !== rendering?.channels.length)
    throw new Error('A step rendered a block of the wrong size.');
  return rows;
}
