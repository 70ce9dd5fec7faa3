// A talker in a bare room, recorded too hot, cut to disc and played through a humming amplifier.
import { clamp, dbToGain } from '../../core/numbers';
import { correlate } from '../../dsp/convolution';
import { gaussian, seededRandom, type Random } from '../../dsp/random';
import { meanSquare } from '../../dsp/statistics';
import type { Demo, DemoSound } from './demo';
import { syntheticVoice } from './synthetic-voice';

const SAMPLE_RATE = 32_000;
const LENGTH = 10 * SAMPLE_RATE;
const TALKER = 3;
const DECAY_SECONDS = 0.7;
/** The RMS level of each part, in dB of full scale. */
const LEVELS_DB = { speech: -17, hum: -35, crackle: -44, hiss: -44 };
const CEILING = 0.5;
const CLICK_SECONDS = [0.9, 2.35, 3.1, 5.6, 7.25, 8.8];

function inRoom(dry: Float32Array, random: Random): Float64Array {
  const length = DECAY_SECONDS * SAMPLE_RATE;
  const echoes = Float64Array.from(
    { length },
    (_, n) => gaussian(random) * 10 ** ((-3 * n) / length),
  );
  const scale = 1 / Math.sqrt(length * meanSquare(echoes));
  const response = echoes.map((value, n) => (n === 0 ? 1 : scale * value));
  const padded = new Float64Array(dry.length + length - 1);
  padded.set(dry, length - 1);
  return correlate(padded, response.reverse());
}

/** Harmonics of a supply that wanders round 50 Hz. */
function hum(random: Random): Float64Array {
  const cycle = new Float64Array(4097);
  for (let harmonic = 1; harmonic <= 30; harmonic++) {
    const [level, phase] = [(0.4 + random()) / harmonic, random()];
    cycle.forEach(
      (_, n) => (cycle[n] += level * Math.sin(2 * Math.PI * ((harmonic * n) / 4096 + phase))),
    );
  }
  return Float64Array.from({ length: LENGTH }, (_, n) => {
    const t = n / SAMPLE_RATE;
    const place = 4096 * ((50.1 * t + 0.06 * Math.sin(0.7 * t)) % 1);
    const at = Math.floor(place);
    return cycle[at] + (place - at) * (cycle[at + 1] - cycle[at]);
  });
}

function addTick(into: Float64Array, start: number, height: number, hz: number): void {
  for (let n = 0; n < 32 && start + n < into.length; n++)
    into[start + n] += height * Math.exp(-n / 3) * Math.cos((2 * Math.PI * hz * n) / SAMPLE_RATE);
}

function crackle(random: Random): Float64Array {
  const samples = new Float64Array(LENGTH);
  for (
    let start = 0;
    start < LENGTH;
    start += Math.ceil((-Math.log(1 - random()) * SAMPLE_RATE) / 120)
  )
    addTick(
      samples,
      start,
      gaussian(random) * Math.exp(0.3 * gaussian(random)),
      4500 + 1500 * random(),
    );
  return samples;
}

export function wornRecording(): DemoSound {
  const random = seededRandom(1931);
  const parts = {
    speech: inRoom(syntheticVoice(LENGTH, SAMPLE_RATE, TALKER), random),
    hum: hum(random),
    crackle: crackle(random),
    hiss: Float64Array.from({ length: LENGTH }, () => gaussian(random)),
  };
  const mix = new Float64Array(LENGTH);
  for (const [name, part] of Object.entries(parts)) {
    const gain = dbToGain(LEVELS_DB[name as keyof typeof parts]) / Math.sqrt(meanSquare(part));
    part.forEach((value, n) => (mix[n] += gain * value));
  }
  for (const at of CLICK_SECONDS)
    addTick(
      mix,
      Math.round(at * SAMPLE_RATE),
      random() < 0.5 ? -0.45 : 0.45,
      1500 + 3000 * random(),
    );
  return {
    sampleRate: SAMPLE_RATE,
    channels: [Float32Array.from(mix, (value) => clamp(value, -CEILING, CEILING))],
  };
}

export const WORN_RECORDING_DEMO: Demo = {
  title: 'Worn recording',
  hint: 'It clips, clicks, crackles, hums, hisses and rings. Open the Restore tab and press Examine.',
  synthesise: wornRecording,
};
