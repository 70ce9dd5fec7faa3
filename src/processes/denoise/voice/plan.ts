// What an operation in Voice mode keeps, and how its blocks are laid out.
import * as v from 'valibot';
import { between, wholeBetween } from '../../../core/schemas';
import { frameSizeNear } from '../../../dsp/windows';

/** The network, and the release of the package that holds its weights. */
export const VOICE_MODEL = 'GTCRN 0.4.1';
export const MOST_GUIDE_GAIN_DB = 80;

/** The channels that the model listens to, and the gain that brings them to its level. */
export interface Guides {
  readonly channels: readonly number[];
  readonly gainDb: number;
}

export const guidesSchema: v.GenericSchema<unknown, Guides> = v.strictObject({
  channels: v.pipe(v.array(wholeBetween(0, 255)), v.minLength(1), v.maxLength(256)),
  gainDb: between(-MOST_GUIDE_GAIN_DB, MOST_GUIDE_GAIN_DB),
});

export interface VoicePlan {
  readonly frameSize: number;
  /** What the model hears before a block, to learn the noise. */
  readonly runIn: number;
  readonly blockLength: number;
}

/** The model's own frame. */
const FRAME_SECONDS = 0.032;
const RUN_IN_SECONDS = 0.8;
const BLOCK_SECONDS = 5;

export function voicePlan(sampleRate: number): VoicePlan {
  return {
    frameSize: Math.max(64, frameSizeNear(FRAME_SECONDS, sampleRate)),
    runIn: Math.round(RUN_IN_SECONDS * sampleRate),
    blockLength: frameSizeNear(BLOCK_SECONDS, sampleRate),
  };
}
