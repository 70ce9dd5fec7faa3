import { dbToGain } from '../../core/numbers';
import { fadeIn } from '../../dsp/fade';

/** Where a fade that is straight in decibels has died away, as in a reverberation time. */
const DECAY_FLOOR = dbToGain(-60);

/** Each rises from 0 to 1 as `share` does. */
export const CURVES = {
  smooth: fadeIn,
  linear: (share: number): number => share,
  power: (share: number): number => Math.sin((Math.PI / 2) * share),
  decay: (share: number): number => (DECAY_FLOOR ** (1 - share) - DECAY_FLOOR) / (1 - DECAY_FLOOR),
};

export type Curve = keyof typeof CURVES;

/** The gain `distance` from the silent end of a fade. */
export function fadeGain(curve: Curve, distance: number, length: number): number {
  return distance < length ? CURVES[curve](distance / length) : 1;
}
