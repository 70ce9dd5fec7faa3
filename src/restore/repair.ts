import { patched, type Patch, type Recording, type RecordingShape } from '../audio/recording';
import { remembered } from '../core/memo';
import { range } from '../core/numbers';
import { gridBlocks, hullOf, overlaps, widened, type Span } from '../core/span';
import type { Step } from '../flow/step';
import { readBlock } from './block';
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
function batchesOf(
  defects: readonly Defect[],
  { channelCount, sampleRate }: RecordingShape,
): Batch[] {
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

/** The repaired samples of each event, and no others. */
async function* patchesOf(input: Recording, batches: readonly Batch[]): AsyncGenerator<Patch> {
  for (const batch of batches)
    yield* mendBlock(await readBlock(input, batch.channel, batch.span), batch);
}

export function repairStep(defects: readonly Defect[], shape: RecordingShape): Step {
  const channels = [...new Set(defects.map(({ channel }) => channel))].sort((a, b) => a - b);
  const byStretch = new Map<number, Batch[]>();
  for (const batch of batchesOf(defects, shape)) {
    for (const { startSample } of gridBlocks([hullOf(batch.own)], STRETCH))
      remembered(byStretch, Math.floor(startSample / STRETCH), () => []).push(batch);
  }
  const batchesIn = (block: Span): Batch[] =>
    byStretch.get(Math.floor(block.startSample / STRETCH)) ?? [];
  return {
    shape,
    rendering: {
      channels,
      blocks: gridBlocks(defects, STRETCH),
      needs: (block) => [block, ...batchesIn(block).map(({ span }) => span)],
      render: (input, block) => patched(input, block, channels, patchesOf(input, batchesIn(block))),
    },
  };
}
