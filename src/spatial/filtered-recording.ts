import { excerptOf, shapeOf, wholeSpan, type Recording } from '../audio/recording';
import { range } from '../core/numbers';

/** Each channel of the result is made by `filter` from all the channels of `recording`. */
export function filteredRecording(
  recording: Recording,
  channelCount: number,
  reach: number,
  filter: (inputs: Float32Array[]) => Float32Array[],
): Recording {
  const compute = async (startSample: number, length: number): Promise<Float32Array[]> => {
    const inputs: Float32Array[] = [];
    for (const channel of range(recording.channelCount)) {
      inputs.push(await recording.read(channel, startSample - reach, length + 2 * reach));
    }
    return filter(inputs);
  };
  // Readers ask for one span of each channel in turn.
  let latest: { key: string; outputs: Promise<Float32Array[]> } | undefined;
  const unbounded: Recording = {
    ...shapeOf(recording),
    channelCount,
    async read(channel, startSample, length) {
      const key = `${startSample}+${length}`;
      if (latest?.key !== key) latest = { key, outputs: compute(startSample, length) };
      return (await latest.outputs)[channel].slice(reach, reach + length);
    },
  };
  return excerptOf(unbounded, wholeSpan(recording));
}
