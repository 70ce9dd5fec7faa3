// A first-order AmbiX scene to try separation on: a talker, a plucked tune, and a telephone.
import { range } from '../../core/numbers';
import { noteToHz } from '../../core/pitch';
import { gaussian, seededRandom } from '../../dsp/random';
import { channelMap } from '../../spatial/conventions';
import { harmonics } from '../../spatial/harmonics';
import { syntheticVoice } from './synthetic-voice';

const SAMPLE_RATE = 32000;
const LENGTH = 10 * SAMPLE_RATE;
const TUNE = [57, 64, 69, 72, 71, 64, 67, 62, 53, 60, 65, 69, 67, 59, 62, 64];
const NOISE_LEVEL = 2e-4;

function pluckedTune(): Float32Array {
  const samples = new Float32Array(LENGTH);
  TUNE.forEach((note, index) => {
    const start = Math.round((0.1 + 0.58 * index) * SAMPLE_RATE);
    const length = Math.min(1.5 * SAMPLE_RATE, LENGTH - start);
    for (let partial = 1; partial <= 8; partial++) {
      const step = (2 * Math.PI * partial * noteToHz(note)) / SAMPLE_RATE;
      for (let n = 0; n < length; n++) {
        const envelope = Math.min(1, n / 60) * Math.exp((-(4 + partial) * n) / SAMPLE_RATE);
        samples[start + n] += (0.12 / partial) * envelope * Math.sin(step * n);
      }
    }
  });
  return samples;
}

function telephone(): Float32Array {
  let phase = 0;
  return Float32Array.from({ length: LENGTH }, (_, n) => {
    const seconds = n / SAMPLE_RATE;
    const sinceRing = (seconds + 2) % 3;
    const gate =
      sinceRing < 1.2 ? Math.min(1, 20 * Math.abs(Math.sin((Math.PI * sinceRing) / 0.6)) ** 2) : 0;
    phase +=
      (2 * Math.PI * (1450 + 170 * Math.tanh(8 * Math.sin(2 * Math.PI * 16 * seconds)))) /
      SAMPLE_RATE;
    return 0.05 * gate * (Math.sin(phase) + 0.3 * Math.sin(2 * phase) + 0.15 * Math.sin(3 * phase));
  });
}

export function demoScene(): { channels: Float32Array[]; sampleRate: number } {
  const voice = syntheticVoice(LENGTH, SAMPLE_RATE, 4).map((sample) => 0.05 * sample);
  const sources = [
    { samples: voice, gains: harmonics(1, { azimuth: 20, elevation: 5 }) },
    { samples: pluckedTune(), gains: harmonics(1, { azimuth: -95, elevation: -20 }) },
    { samples: telephone(), gains: harmonics(1, { azimuth: 125, elevation: 35 }) },
  ];
  const random = seededRandom(1);
  const channels = channelMap(4, 'ambix').map(({ index, gain }) => {
    const channel = Float32Array.from(range(LENGTH), () => NOISE_LEVEL * gaussian(random));
    for (const { samples, gains } of sources)
      samples.forEach((sample, n) => (channel[n] += gain * gains[index] * sample));
    return channel;
  });
  return { channels, sampleRate: SAMPLE_RATE };
}
