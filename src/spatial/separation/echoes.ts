import { dot } from '../../dsp/statistics';
import { sumOf } from '../../dsp/vectors';

/** The share of a frame's power that still rings in the next. */
const RINGING = 0.4;
/** 30 dB below the mean. */
const QUIET = 1e-3;
/** These frames hang over the ends of the signal. */
const EDGE_FRAMES = 3;

/** In each bin, each source's power in each frame. */
export type BinPowers = readonly (readonly Float32Array[])[];

function addTo(total: Float32Array, powers: Float32Array): void {
  for (let frame = 0; frame < total.length; frame++) total[frame] += powers[frame];
}

/** All sources are quiet at once in a pause, which says nothing about any of them. */
function soundingFrames(bins: BinPowers): number[] {
  const total = new Float32Array(bins[0][0].length);
  for (const powers of bins.flat()) addTo(total, powers);
  const least = (QUIET * sumOf(total)) / total.length;
  return [...total.keys()].slice(EDGE_FRAMES, -EDGE_FRAMES).filter((frame) => total[frame] > least);
}

function centredLevels(powers: Float32Array, frames: readonly number[]): number[] {
  const floor = (QUIET * sumOf(powers)) / powers.length || 1;
  const levels = frames.map((frame) => Math.log(powers[frame] + floor));
  const mean = sumOf(levels) / levels.length;
  return levels.map((level) => level - mean);
}

/**
 * For each source, how closely its level follows the other sources' ringing, bin by bin, from −1
 * to 1. Their reverberation follows it closely, and a source of its own does not.
 */
export function echoScores(bins: BinPowers): number[] {
  const frames = soundingFrames(bins);
  return bins[0].map((_, source) => {
    const scores = bins.map((powers) => {
      const ringing = new Float32Array(powers[0].length);
      for (const other of powers) if (other !== powers[source]) addTo(ringing, other);
      for (let frame = 1; frame < ringing.length; frame++)
        ringing[frame] += RINGING * ringing[frame - 1];
      const [own, others] = [centredLevels(powers[source], frames), centredLevels(ringing, frames)];
      return dot(own, others) / Math.sqrt(dot(own, own) * dot(others, others)) || 0;
    });
    return sumOf(scores) / scores.length;
  });
}

/** The confidence in a source that has no direction to vouch for it. */
export function independenceOf(echoScore: number): number {
  return 1 - Math.max(0, echoScore);
}
