import { readChannels, type Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { release } from '../core/memory';
import { blocksOf, type Span } from '../core/span';

/** Samples past full scale, which only a float file holds. */
export interface Overs {
  readonly count: number;
  /** The largest of them, and where the first lies. Both are 0 where there are none. */
  readonly peak: number;
  readonly firstSample: number;
}

export const NO_OVERS: Overs = { count: 0, peak: 0, firstSample: 0 };

/** Over all channels. */
const BLOCK_SAMPLES = 1 << 20;

/** The spans are disjoint and in order. */
export async function oversIn(
  recording: Recording,
  spans: readonly Span[],
  job: Job,
): Promise<Overs> {
  const blocks = spans.flatMap((span) => [
    ...blocksOf(span, Math.floor(BLOCK_SAMPLES / recording.channelCount)),
  ]);
  let [count, peak, firstSample] = [0, 0, Infinity];
  for (const [index, block] of blocks.entries()) {
    checkpoint(job, index / blocks.length);
    for (const samples of await readChannels(recording, block)) {
      for (let n = 0; n < samples.length; n++) {
        if (!(Math.abs(samples[n]) > 1)) continue;
        count++;
        peak = Math.max(peak, Math.abs(samples[n]));
        firstSample = Math.min(firstSample, block.startSample + n);
      }
      release(samples);
    }
  }
  return count > 0 ? { count, peak, firstSample } : NO_OVERS;
}
