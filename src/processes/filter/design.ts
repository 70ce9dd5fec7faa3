import { butterworth, prewarped, type Biquad, type Pass } from '../../dsp/biquad';

/** Sections that are 3 dB down at `hz` and fall by `slope` dB an octave, when run `passes` times. */
export function cutFilter(
  pass: Pass,
  hz: number,
  sampleRate: number,
  slope: number,
  passes: number,
): Biquad[] {
  const order = slope / 6 / passes;
  // Each pass may take only its share of the 3 dB, so its own corner lies further out.
  const shift = (2 ** (1 / passes) - 1) ** ((pass === 'high' ? 1 : -1) / (2 * order));
  return butterworth(pass, order, shift * prewarped(hz, sampleRate));
}
