// A synthetic talker: syllables of a buzzing source through three formants, with hisses and pauses.
import { gaussian, seededRandom, type Random } from '../../dsp/random';

/** The first three formants of ee, eh, ah, aw, oo and er, in hertz. */
const VOWELS = [
  [280, 2250, 2900],
  [530, 1840, 2480],
  [730, 1090, 2440],
  [570, 840, 2410],
  [320, 870, 2240],
  [490, 1350, 1700],
];

function between(random: Random, least: number, most: number): number {
  return least + (most - least) * random();
}

/** A two-pole resonator whose gain is near 1 at its centre, which may move. */
function resonator(bandwidthHz: number, sampleRate: number): (input: number, hz: number) => number {
  const radius = Math.exp((-Math.PI * bandwidthHz) / sampleRate);
  let [last, beforeLast] = [0, 0];
  return (input, hz) => {
    const step = (2 * Math.PI * hz) / sampleRate;
    const output =
      2 * (1 - radius) * Math.sin(step) * input +
      2 * radius * Math.cos(step) * last -
      radius * radius * beforeLast;
    beforeLast = last;
    return (last = output);
  };
}

function syllable(random: Random, pitchHz: number, sampleRate: number): Float32Array {
  const length = Math.round(between(random, 0.12, 0.34) * sampleRate);
  const hissShare = random() < 0.4 ? 0.25 : 0;
  const hissHz = between(random, 2500, Math.min(6000, 0.4 * sampleRate));
  const [from, to] = [0, 1].map(() => VOWELS[Math.floor(random() * VOWELS.length)]);
  const [startHz, endHz] = [0, 1].map(() => pitchHz * between(random, 0.8, 1.25));
  const level = between(random, 0.35, 1);
  const formants = [90, 120, 170].map((bandwidthHz) => resonator(bandwidthHz, sampleRate));
  const hiss = resonator(1500, sampleRate);
  let phase = 0;
  return Float32Array.from({ length }, (_, n) => {
    const time = n / length;
    if (time < hissShare)
      return 0.15 * level * Math.sin((Math.PI * time) / hissShare) * hiss(gaussian(random), hissHz);
    const step = (startHz + (endHz - startHz) * time) / sampleRate;
    phase = (phase + step) % 1;
    // A sawtooth whose drop is spread over two samples, against aliasing.
    const edge =
      phase < step
        ? (1 - phase / step) ** 2
        : phase > 1 - step
          ? -((1 - (1 - phase) / step) ** 2)
          : 0;
    const buzz = 2 * phase - 1 + edge + 0.1 * gaussian(random);
    let vowel = 0;
    formants.forEach(
      (formant, index) => (vowel += formant(buzz, from[index] + (to[index] - from[index]) * time)),
    );
    return level * Math.sin((Math.PI * (time - hissShare)) / (1 - hissShare)) * vowel;
  });
}

/** Wordless speech at an RMS level of 1. Each seed is another talker. */
export function syntheticVoice(length: number, sampleRate: number, seed: number): Float32Array {
  const random = seededRandom(seed);
  const pitchHz = between(random, 95, 230);
  const samples = new Float32Array(length);
  for (let start = Math.round(0.3 * random() * sampleRate); start < length;) {
    const sound = syllable(random, pitchHz, sampleRate);
    samples.set(sound.subarray(0, length - start), start);
    const pauseSeconds = random() < 0.2 ? between(random, 0.2, 0.6) : between(random, 0, 0.04);
    start += sound.length + Math.round(pauseSeconds * sampleRate);
  }
  const rms = Math.sqrt(samples.reduce((total, sample) => total + sample * sample, 0) / length);
  return samples.map((sample) => sample / rms);
}
