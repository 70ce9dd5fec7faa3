import {
  readChannels,
  shapeOf,
  wholeSpan,
  type Recording,
  type RecordingShape,
} from '../audio/recording';
import { range } from '../core/numbers';
import { blocksOf, lengthOf, widened } from '../core/span';
import { USUAL_BLOCK_LENGTH } from '../flow/effect';
import { throughStep } from '../flow/flow';
import type { Step } from '../flow/step';

/** Takes a block with its margins, whose first sample is `startSample` of the recording. */
type ChannelFilter = (
  inputs: Float32Array[],
  startSample: number,
) => Float32Array[] | Promise<Float32Array[]>;

/** Each channel of the output is made by `filter` from all the channels of the input. */
export function filteringStep(
  input: RecordingShape,
  channelCount: number,
  reach: number,
  filter: ChannelFilter,
): Step {
  return {
    shape: { ...shapeOf(input), channelCount },
    rendering: {
      channels: range(channelCount),
      inputChannels: range(input.channelCount),
      blocks: [...blocksOf(wholeSpan(input), USUAL_BLOCK_LENGTH)],
      needs: (block) => [widened(block, reach)],
      async render(recording, block) {
        const around = widened(block, reach);
        const outputs = await filter(await readChannels(recording, around), around.startSample);
        return outputs.map((output) => output.slice(reach, reach + lengthOf(block)));
      },
    },
  };
}

export function filteredRecording(
  recording: Recording,
  reach: number,
  filter: ChannelFilter,
): Recording {
  return throughStep(recording, filteringStep(recording, recording.channelCount, reach, filter));
}
