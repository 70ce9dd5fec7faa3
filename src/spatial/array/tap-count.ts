import { nextPowerOfTwo } from '../../core/numbers';

const TAPS_AT_48_KHZ = 512;

/** The length of an encoding filter, which reaches half as far to each side. */
export function tapCountAt(sampleRate: number): number {
  return TAPS_AT_48_KHZ * nextPowerOfTwo(sampleRate / 48000);
}
