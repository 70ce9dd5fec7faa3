import { noteToHz } from '../../core/pitch';
import { gaussian, seededRandom, type Random } from '../../dsp/random';
import type { Demo, DemoSound } from './demo';

const SAMPLE_RATE = 44100;
const SECONDS = 6;
const BEAT_SECONDS = 0.3;

/** A bass note and the broken chord above it, for each bar of four beats. */
const BARS = [
  [45, 64, 69, 72, 76],
  [41, 65, 69, 72, 77],
  [43, 62, 67, 71, 74],
  [48, 64, 67, 72, 79],
];
const CLICK_SECONDS = [0.52, 1.13, 1.71, 2.93, 3.44, 5.02];
const PULSE_SECONDS = 4.35;

/** Adds `seconds` of a sound, given as a function of its own time. */
function mix(into: Float32Array, at: number, seconds: number, sound: (t: number) => number): void {
  const start = Math.round(at * SAMPLE_RATE);
  const length = Math.min(Math.round(seconds * SAMPLE_RATE), into.length - start);
  for (let n = 0; n < length; n++) into[start + n] += sound(n / SAMPLE_RATE);
}

/** A struck string: slightly sharp partials, of which the higher die sooner. */
function strike(into: Float32Array, at: number, note: number, level: number): void {
  const start = Math.round(at * SAMPLE_RATE);
  const attackSamples = 0.004 * SAMPLE_RATE;
  for (let partial = 1; partial <= 14; partial++) {
    const hz = noteToHz(note) * partial * Math.sqrt(1 + 0.0002 * partial ** 2);
    const turn = (2 * Math.PI * hz) / SAMPLE_RATE;
    const decay = Math.exp(-(2.4 + hz / 450) / SAMPLE_RATE);
    // A decaying phasor, which is many times cheaper than a sine a sample.
    const [stepRe, stepIm] = [decay * Math.cos(turn), decay * Math.sin(turn)];
    let re = level / partial ** 1.6;
    let im = 0;
    for (let n = 0; start + n < into.length && re * re + im * im > 1e-11; n++) {
      into[start + n] += n < attackSamples ? (im * n) / attackSamples : im;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }
}

function addMusic(into: Float32Array): void {
  BARS.forEach(([bass, ...chord], bar) => {
    const barStart = 0.15 + 4 * BEAT_SECONDS * bar;
    strike(into, barStart, bass, 0.14);
    chord.forEach((note, beat) => strike(into, barStart + beat * BEAT_SECONDS, note, 0.11));
  });
}

function addWhistle(into: Float32Array): void {
  const seconds = 0.9;
  mix(into, 1.9, seconds, (t) => {
    const cycles = 6400 * t + 500 * t * t + 6 * Math.sin(2 * Math.PI * 5.5 * t);
    return 0.04 * Math.sqrt(Math.sin((Math.PI * t) / seconds)) * Math.sin(2 * Math.PI * cycles);
  });
}

function addScratches(into: Float32Array, random: Random): void {
  for (const at of CLICK_SECONDS) {
    const level = (random() < 0.5 ? -1 : 1) * (0.25 + 0.25 * random());
    const hz = 2500 + 4000 * random();
    mix(into, at, 0.001, (t) => level * Math.exp(-t / 0.00012) * Math.cos(2 * Math.PI * hz * t));
  }
  const burstSeconds = 0.0015;
  mix(into, PULSE_SECONDS, burstSeconds, () => 0.4 * (2 * random() - 1));
  mix(into, PULSE_SECONDS + burstSeconds, 0.4, (t) => {
    const cycles = 24 * t + 1.8 * (1 - Math.exp(-t / 0.025));
    return 0.3 * Math.exp(-t / 0.05) * Math.sin(2 * Math.PI * cycles);
  });
}

export function scratchedRecord(): DemoSound {
  const random = seededRandom(78);
  const samples = new Float32Array(SECONDS * SAMPLE_RATE);
  mix(samples, 0, SECONDS, () => 0.0002 * gaussian(random));
  addMusic(samples);
  addWhistle(samples);
  addScratches(samples, random);
  return { sampleRate: SAMPLE_RATE, channels: [samples] };
}

export const SCRATCHED_RECORD_DEMO: Demo = {
  title: 'Scratched record',
  hint: 'Space plays. Drag a box round the wavy whistle near 7 kHz, and press Heal. Repair finds the clicks.',
  synthesise: scratchedRecord,
};
