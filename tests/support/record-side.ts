import { seededRandom } from '../../src/dsp/random';
import { noise } from './signals';

/**
 * Pieces of plucked notes over surface noise and clicks. Each is `[from, to]` in seconds, and
 * perhaps a level. It dies away over its last second.
 */
export function recordSide(
  pieces,
  seconds,
  sampleRate,
  { surface = 0.002, clicksPerSecond = 3, seed = 1 } = {},
) {
  const random = seededRandom(seed);
  const samples = noise(seconds * sampleRate, surface, seed);
  for (const [from, to, level = 0.2] of pieces) {
    for (let n = Math.round(from * sampleRate); n < to * sampleRate; n++) {
      const time = n / sampleRate - from;
      const hz = 220 * 2 ** (((5 * Math.floor(2 * time)) % 12) / 12);
      const age = time % 0.5;
      const envelope =
        Math.sin(2 * Math.PI * age) ** 0.5 * Math.exp(-4 * age) * Math.min(1, to - from - time);
      samples[n] += level * envelope * Math.sin(2 * Math.PI * hz * age);
    }
  }
  for (let count = 0; count < clicksPerSecond * seconds; count++)
    samples[Math.floor(random() * samples.length)] += 0.2 + 0.3 * random();
  return samples;
}
