import { readChannels, shapeOf, wholeSpan, type Recording } from '../audio/recording';
import { range } from '../core/numbers';
import { blocksOf, lengthOf, widened } from '../core/span';
import { USUAL_BLOCK_LENGTH } from '../flow/effect';
import { throughStep } from '../flow/flow';

/** Each channel of the result is made by `filter` from all the channels of `recording`. */
export function filteredRecording(
  recording: Recording,
  channelCount: number,
  reach: number,
  filter: (inputs: Float32Array[]) => Float32Array[],
): Recording {
  return throughStep(recording, {
    shape: { ...shapeOf(recording), channelCount },
    rendering: {
      channels: range(channelCount),
      inputChannels: range(recording.channelCount),
      blocks: [...blocksOf(wholeSpan(recording), USUAL_BLOCK_LENGTH)],
      needs: (block) => [widened(block, reach)],
      async render(input, block) {
        const outputs = filter(await readChannels(input, widened(block, reach)));
        return outputs.map((output) => output.slice(reach, reach + lengthOf(block)));
      },
    },
  });
}
