import { syntheticVoice } from '../../src/app/demos/synthetic-voice';
import { correlate } from '../../src/dsp/convolution';
import { energy, noise } from './signals';

export function speech(seconds, rate, seed = 1) {
  return syntheticVoice(seconds * rate, rate, seed).map((sample) => 0.05 * sample);
}

/** The sound in a room whose reflections are as loud as it is, and with only their first 50 ms. */
export function inRoom(dry, rate, decaySeconds, seed = 1) {
  const reflections = noise(Math.round(decaySeconds * rate), 1, seed).map(
    (value, n) => value * 10 ** ((-3 * n) / rate / decaySeconds),
  );
  const scale = 1 / Math.sqrt(energy(reflections));
  const response = Float64Array.from(reflections, (value, n) => (n === 0 ? 1 : scale * value));
  const [wet, early] = [response, response.slice(0, rate / 20)].map((taps) => {
    const padded = new Float64Array(dry.length + taps.length - 1);
    padded.set(dry, taps.length - 1);
    return Float32Array.from(correlate(padded, taps.toReversed()));
  });
  return { wet, early };
}
