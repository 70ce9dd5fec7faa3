// Music with a known answer, and what wears it.
import { gaussian, seededRandom } from '../../src/dsp/random';
import { energy, noise, snrDb } from './signals';

/** Plucked notes at random pitches, three a second, over a faint floor. */
export function melody(seconds, sampleRate, seed = 1) {
  const random = seededRandom(seed);
  const samples = noise(Math.round(seconds * sampleRate), 2e-5, seed);
  for (let start = 0; start < samples.length; start += Math.round(sampleRate / 3)) {
    const hz = 150 * 2 ** (2 * random());
    const length = Math.min(samples.length - start, sampleRate);
    for (let partial = 1; partial <= 5; partial++) {
      const [step, phase] = [(2 * Math.PI * hz * partial) / sampleRate, 7 * random()];
      for (let n = 0; n < length; n++) {
        const t = n / sampleRate;
        const envelope = t < 0.02 ? Math.sin(25 * Math.PI * t) ** 2 : 1;
        samples[start + n] +=
          ((0.2 * envelope * (1 - t) ** 4) / partial ** 1.5) * Math.sin(step * n + phase);
      }
    }
  }
  return samples;
}

/** Its fundamental wanders by 0.05 Hz. */
export function hum(length, sampleRate, hz, harmonics = [1, 2, 3, 4, 5, 6, 7, 9, 11]) {
  return Float32Array.from({ length }, (_, n) => {
    const t = n / sampleRate;
    const phase = 2 * Math.PI * hz * t + 0.4 * Math.sin(0.8 * t);
    return harmonics.reduce((total, k) => total + Math.cos(k * phase + k * k) / k, 0);
  });
}

/** 200 ticks a second, each of which rings for about 0.3 ms. */
export function crackle(length, sampleRate, seed = 1) {
  const random = seededRandom(seed);
  const samples = new Float32Array(length);
  const scale = Math.min(1, 32_000 / sampleRate);
  for (let count = (200 * length) / sampleRate; count > 0; count--) {
    const [start, height] = [Math.floor(random() * length), gaussian(random)];
    for (let n = 0; n < 20 / scale && start + n < length; n++) {
      const t = n * scale - 4;
      samples[start + n] += height * Math.exp(-((t / (t < 0 ? 1 : 3)) ** 2)) * Math.cos(1.1 * t);
    }
  }
  return samples;
}

/** The damage, scaled to lie `db` below a sound. */
export function under(sound, damage, db) {
  const gain = Math.sqrt(energy(sound) / energy(damage)) * 10 ** (-db / 20);
  return damage.map((value) => gain * value);
}

export function clipped(samples, low, high) {
  return samples.map((value) => Math.min(high, Math.max(low, value)));
}

/** How much nearer to the clean sound the result is than the damaged one was. */
export function gainDb(clean, damaged, result) {
  return snrDb(clean, result) - snrDb(clean, damaged);
}
