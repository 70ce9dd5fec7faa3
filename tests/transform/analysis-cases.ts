import { recordingOf } from '../../src/audio/recording';
import { noise, sum, tone } from '../support/signals';

export const fixed = (lambda) => ({ kind: 'fixed', lambda });
export const adaptive = (rule, bias = 0) => ({ kind: 'adaptive', rule, bias });

export function requestOf(changes) {
  const usual = { size: 1024, passes: 1, channel: 0, startSample: 20000, samplesPerColumn: 1 };
  return { ...usual, columns: 9, coupling: fixed(0), ...changes };
}

/** Noise, a click, and tones that include both ends of the spectrum, where the bins are mirrored. */
export const MIXTURE = sum(
  noise(60000, 0.01),
  ...[30, 1000, 1100, 22020].map((hz) => tone(hz, 60000)),
).map((value, n) => value + 0.05 + (n === 20004 ? 0.7 : 0));

export const mono = (samples) => recordingOf([samples], 44100);

/** Every size, both forms, all passes, the extremes of λ, and both ends of the recording. */
export const CLOSED_FORM_CASES = [
  { size: 256, coupling: fixed(0.999), passes: 4 },
  { size: 256, coupling: fixed(0.999), singleFrameOrigin: 19900, columns: 300 },
  { size: 512, coupling: fixed(0.5), passes: 3, startSample: -4 },
  { size: 1024, coupling: fixed(0.95), startSample: 59995 },
  { size: 2048, coupling: fixed(0.001), passes: 2 },
  { size: 4096, coupling: fixed(0) },
  { size: 4096, coupling: fixed(0.7), passes: 2, singleFrameOrigin: 20003 },
  { size: 4096, coupling: fixed(0), singleFrameOrigin: 0 },
  { size: 8192, coupling: fixed(0.3) },
  { size: 16384, coupling: fixed(0.999), passes: 4 },
  { size: 16384, coupling: fixed(0.6), singleFrameOrigin: 100 },
].map(requestOf);
