import { copyOverlap, shapeOf, type Patch, type Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { range } from '../core/numbers';
import { hullOf, overlaps, widened, type Span } from '../core/span';
import { readBlock } from './block';
import { inOrder } from '../core/parallel';
import { burstContext } from './declick';
import { burstOf, byTime, type Defect } from './defect';
import { mendBlock, type Mending } from './mend';

/** Events that start in the same stretch of this many samples are repaired together. */
const STRETCH = 1 << 17;

interface Batch extends Mending {
  readonly channel: number;
  /** The sound that it needs. */
  readonly span: Span;
}

/** In order of time, so that where two patches overlap the later knows of both events. */
function batchesOf(defects: readonly Defect[], { channelCount, sampleRate }: Recording): Batch[] {
  const context = burstContext(sampleRate);
  const stretches = new Map<number, Defect[]>();
  for (const defect of defects.toSorted(byTime)) {
    const key = Math.floor(defect.startSample / STRETCH) * channelCount + defect.channel;
    const members = stretches.get(key) ?? [];
    stretches.set(key, members);
    members.push(defect);
  }
  return [...stretches].map(([key, own]) => {
    // A tail at the highest rate is longer than one stretch.
    const around = range(4).flatMap((step) => stretches.get(key + (step - 2) * channelCount) ?? []);
    const reach = widened(hullOf(own.map(burstOf)), context);
    const bursts = around.map(burstOf).filter((burst) => overlaps(burst, reach));
    const span = hullOf([...own, widened(hullOf(bursts), context)]);
    const tails = around
      .filter((defect) => defect.kind === 'pulse')
      .filter((pulse) => overlaps(pulse, span));
    return { channel: own[0].channel, span, own, bursts, tails };
  });
}

async function mend(input: Recording, batch: Batch): Promise<Patch[]> {
  return mendBlock(await readBlock(input, batch.channel, batch.span), batch);
}

/** The repaired samples of each event, and no others. */
export async function* repairPatches(
  input: Recording,
  defects: readonly Defect[],
  job: Job = {},
): AsyncGenerator<Patch> {
  const batches = batchesOf(defects, input);
  for (const [done, batch] of batches.entries()) {
    checkpoint(job, done / batches.length);
    yield* await mend(input, batch);
  }
  checkpoint(job, 1);
}

/**
 * The repaired recording, worked out as it is read. Memory stays small because reads must move
 * forwards: each may start no earlier than the one before, as when a file is written.
 */
export function repairedInPassing(input: Recording, defects: readonly Defect[]): Recording {
  const batches = batchesOf(defects, input);
  const results = inOrder(batches, 1, (batch) => mend(input, batch));
  let taken = 0;
  let patches: Patch[] = [];
  return {
    ...shapeOf(input),
    async read(channel, startSample, length) {
      for (; batches[taken]?.own[0].startSample < startSample + length; taken++) {
        patches = patches.concat((await results.next()).value);
      }
      patches = patches.filter((patch) => patch.startSample + patch.samples.length > startSample);
      const samples = await input.read(channel, startSample, length);
      for (const patch of patches) {
        if (patch.channel === channel)
          copyOverlap(patch.samples, patch.startSample, samples, startSample);
      }
      return samples;
    },
  };
}
