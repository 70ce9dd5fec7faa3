/** For each channel of the output, the gain of each channel of the input. */
export type MixMatrix = readonly (readonly number[])[];

export function mixedChannels(
  channels: readonly Float32Array[],
  matrix: MixMatrix,
): Float32Array[] {
  const sums = new Float64Array(channels[0].length);
  return matrix.map((gains) => {
    sums.fill(0);
    gains.forEach((gain, channel) => {
      const samples = channels[channel];
      if (gain !== 0) for (let n = 0; n < sums.length; n++) sums[n] += gain * samples[n];
    });
    return new Float32Array(sums);
  });
}
