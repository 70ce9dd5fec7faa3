// The frames and blocks of De-reverb.
import { frameSizeNear } from '../../dsp/windows';

export interface ReverbPlan {
  readonly frameSize: number;
  /** In hops. What arrives sooner belongs to the sound, and is kept. */
  readonly delay: number;
  /** Filters are learnt at each edge of a block, from a block's length on either side. */
  readonly blockLength: number;
}

export const LONGEST_DECAY_SECONDS = 10;

/** These gained most on speech in rooms of 0.5 to 0.9 s. */
const FRAME_SECONDS = 0.08;
const DELAY_SECONDS = 0.064;
const BLOCK_FRAMES = 64;

export function reverbPlan(sampleRate: number): ReverbPlan {
  const frameSize = Math.max(64, frameSizeNear(FRAME_SECONDS, sampleRate));
  const delay = Math.max(2, Math.round((DELAY_SECONDS * sampleRate) / (frameSize / 4)));
  return { frameSize, delay, blockLength: BLOCK_FRAMES * frameSize };
}
