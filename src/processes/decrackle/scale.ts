// The sizes that De-crackle works with at a sample rate.
import { clamp } from '../../core/numbers';
import { frameSizeNear } from '../../dsp/windows';

/** A tick is a mixture of this many shapes. The kernel is written for four. */
export const SHAPE_COUNT = 4;
export const [LEAST_TICK_LENGTH, MOST_TICK_LENGTH] = [16, 224];

/** Clicks cut from real discs gained twice as much at this length as at half of it. */
const TICK_SECONDS = 0.0011;
/** Long enough to resolve the partials of most notes, and short enough to follow speech. */
const FRAME_SECONDS = 0.023;

export function tickLengthAt(sampleRate: number): number {
  return clamp(
    4 * Math.round((TICK_SECONDS * sampleRate) / 4),
    LEAST_TICK_LENGTH,
    MOST_TICK_LENGTH,
  );
}

export function frameSizeAt(sampleRate: number): number {
  return clamp(frameSizeNear(FRAME_SECONDS, sampleRate), 256, 8192);
}
