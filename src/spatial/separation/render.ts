// From a plan to sound: the sources on their own, or the recording with their levels changed.
import { shapeOf, type Recording } from '../../audio/recording';
import { overlaps } from '../../core/span';
import { fadeIn } from '../../dsp/windows';
import { channelMap } from '../conventions';
import { readSegment } from './segment';
import type { Plan } from './plan';
import { unmix, type Output } from './unmix';

/** Raised cosines over the overlaps with the blocks on either side, which sum to 1. */
function fadeEnds(samples: Float32Array, inLength: number, outLength: number): void {
  for (let n = 0; n < inLength; n++) samples[n] *= fadeIn(n, inLength);
  for (let n = 0; n < outLength; n++) samples[samples.length - 1 - n] *= fadeIn(n, outLength);
}

/** One block's share of each output. Outputs to which it adds nothing are left out. */
async function renderBlock(
  recording: Recording,
  { convention, blocks }: Plan,
  index: number,
  outputs: readonly Output[],
): Promise<Map<Output, Float32Array>> {
  const planned = blocks[index];
  const heard = outputs.filter(({ gains }) =>
    planned.parts.some(({ source }) => gains[source] !== 0),
  );
  if (heard.length === 0) return new Map();
  const segment = await readSegment(recording, convention, planned);
  const signals = unmix(segment, planned, heard);
  const fadeInLength = index > 0 ? blocks[index - 1].endSample - planned.startSample : 0;
  const fadeOutLength =
    index + 1 < blocks.length ? planned.endSample - blocks[index + 1].startSample : 0;
  for (const signal of signals) fadeEnds(signal, fadeInLength, fadeOutLength);
  return new Map(heard.map((output, at) => [output, signals[at]]));
}

const BLOCKS_KEPT = 3;

/** The outputs as the channels of a recording, which is quickest to read from start to end. */
export function rendered(recording: Recording, plan: Plan, outputs: readonly Output[]): Recording {
  const recent = new Map<number, Promise<Map<Output, Float32Array>>>();
  const blockAt = (index: number): Promise<Map<Output, Float32Array>> => {
    const block = recent.get(index) ?? renderBlock(recording, plan, index, outputs);
    recent.delete(index);
    recent.set(index, block);
    if (recent.size > BLOCKS_KEPT) recent.delete([...recent.keys()][0]);
    return block;
  };
  return {
    ...shapeOf(recording),
    channelCount: outputs.length,
    async read(channel, startSample, length) {
      const samples = new Float32Array(length);
      const span = { startSample, endSample: startSample + length };
      for (const [index, planned] of plan.blocks.entries()) {
        const share = overlaps(planned, span) && (await blockAt(index)).get(outputs[channel]);
        if (!share) continue;
        const shift = planned.startSample - startSample;
        const end = Math.min(length, shift + share.length);
        for (let n = Math.max(0, shift); n < end; n++) samples[n] += share[n - shift];
      }
      return samples;
    },
  };
}

/** The recording, in its own convention, with each source multiplied by its gain. */
export function remixOf(recording: Recording, plan: Plan, gains: readonly number[]): Recording {
  const outputs = channelMap(recording.channelCount, plan.convention).map(({ index, gain }) => ({
    channel: index,
    gains: gains.map((sourceGain) => (sourceGain - 1) * gain),
  }));
  const change = rendered(recording, plan, outputs);
  return {
    ...shapeOf(recording),
    async read(channel, startSample, length) {
      const samples = await recording.read(channel, startSample, length);
      const added = await change.read(channel, startSample, length);
      for (let n = 0; n < length; n++) if (added[n] !== 0) samples[n] += added[n];
      return samples;
    },
  };
}
