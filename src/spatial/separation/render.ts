// From a plan to sound: the sources on their own, or the recording with their levels changed.
import { shapeOf, type Recording } from '../../audio/recording';
import { range } from '../../core/numbers';
import { lengthOf } from '../../core/span';
import { fadeIn } from '../../dsp/fade';
import { throughStep } from '../../flow/flow';
import type { Step } from '../../flow/step';
import { channelMap } from '../conventions';
import { readSegment } from './segment';
import type { Plan, PlanBlock } from './plan';
import { unmix, type Output } from './unmix';

/** Raised cosines over the overlaps with the blocks on either side, which sum to 1. */
function fadeEnds(samples: Float32Array, inLength: number, outLength: number): void {
  for (let n = 0; n < inLength; n++) samples[n] *= fadeIn((n + 0.5) / inLength);
  for (let n = 0; n < outLength; n++)
    samples[samples.length - 1 - n] *= fadeIn((n + 0.5) / outLength);
}

function isHeardIn({ parts }: PlanBlock, { gains }: Output): boolean {
  return parts.some(({ source }) => gains[source] !== 0);
}

/** One block's share of each output. */
async function sharesOf(
  recording: Recording,
  { convention, blocks }: Plan,
  index: number,
  outputs: readonly Output[],
): Promise<Float32Array[]> {
  const planned = blocks[index];
  const heard = outputs.filter((output) => isHeardIn(planned, output));
  const segment = await readSegment(recording, convention, planned);
  const signals = unmix(segment, planned, heard);
  const fadeInLength = index > 0 ? blocks[index - 1].endSample - planned.startSample : 0;
  const fadeOutLength =
    index + 1 < blocks.length ? planned.endSample - blocks[index + 1].startSample : 0;
  for (const signal of signals) fadeEnds(signal, fadeInLength, fadeOutLength);
  return outputs.map(
    (output) => signals[heard.indexOf(output)] ?? new Float32Array(lengthOf(planned)),
  );
}

/** The shares of every second block, which do not overlap, with silence between them. */
function alternateShares(
  recording: Recording,
  plan: Plan,
  outputs: readonly Output[],
  parity: number,
): Step {
  const blocks = plan.blocks.filter(
    (block, index) => index % 2 === parity && outputs.some((output) => isHeardIn(block, output)),
  );
  return {
    shape: { ...shapeOf(recording), channelCount: outputs.length },
    timeMap: [],
    rendering: {
      channels: range(outputs.length),
      inputChannels: range(recording.channelCount),
      blocks,
      needs: (block) => [block],
      render: (input, block) =>
        sharesOf(
          input,
          plan,
          plan.blocks.findIndex((one) => one === block),
          outputs,
        ),
    },
  };
}

/** Where `added` is 0, not one bit of `base` differs. */
function sumOf(base: Recording, added: Recording): Recording {
  return {
    ...shapeOf(base),
    async read(channel, startSample, length) {
      const samples = await base.read(channel, startSample, length);
      const more = await added.read(channel, startSample, length);
      for (let n = 0; n < length; n++) if (more[n] !== 0) samples[n] += more[n];
      return samples;
    },
  };
}

/** The outputs as the channels of a recording, which is quickest to read from start to end. */
export function rendered(recording: Recording, plan: Plan, outputs: readonly Output[]): Recording {
  const [even, odd] = [0, 1].map((parity) =>
    throughStep(recording, alternateShares(recording, plan, outputs, parity)),
  );
  return sumOf(even, odd);
}

/** The recording, in its own convention, with each source multiplied by its gain. */
export function remixOf(recording: Recording, plan: Plan, gains: readonly number[]): Recording {
  const outputs = channelMap(recording.channelCount, plan.convention).map(({ index, gain }) => ({
    channel: index,
    gains: gains.map((sourceGain) => (sourceGain - 1) * gain),
  }));
  return sumOf(recording, rendered(recording, plan, outputs));
}
