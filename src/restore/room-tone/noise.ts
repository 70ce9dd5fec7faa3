// Seeded noise with the levels of a room tone.
import { clamp } from '../../core/numbers';
import type { Span } from '../../core/span';
import { solveToeplitz } from '../../dsp/autoregression';
import { Fft } from '../../dsp/fft';
import { gaussian, seededRandom } from '../../dsp/random';
import { mean } from '../../dsp/statistics';
import { sineWindow } from '../../dsp/windows';
import { autocorrelation, correlate } from '../kernel';
import { fitToLags, LEAST_POWER } from '../prediction';
import { bandMeter, frameSize, neighbours, powersOf, spectrumOf, type RoomTone } from './bands';

/** The model of a tone spans this share of a frame, which tells apart bands 90 Hz wide. */
const MODEL_SHARE = 1 / 4;

/** Overlapping frames of noise on a fixed grid, each with the power that it is given in each bin. */
function shapedNoise(
  powersAt: (frameStart: number) => Float64Array,
  sampleRate: number,
  { startSample, endSample }: Span,
  seed: number,
): Float32Array {
  const size = frameSize(sampleRate);
  const hop = size / 2;
  const window = sineWindow(size);
  const noise = new Float32Array(endSample - startSample);
  const spectrum = new Float64Array(size + 2);
  const firstSeed = Math.floor(2 ** 31 * seededRandom(seed)());
  for (let frame = Math.floor(startSample / hop) - 1; frame * hop < endSample; frame++) {
    const random = seededRandom(firstSeed + frame);
    const powers = powersAt(frame * hop);
    for (let k = 0; k < spectrum.length; k++)
      spectrum[k] = Math.sqrt(hop * powers[k >> 1]) * gaussian(random);
    const samples = Fft.ofSize(size).inverseReal(spectrum);
    const offset = frame * hop - startSample;
    for (let n = Math.max(0, -offset); n < Math.min(size, noise.length - offset); n++)
      noise[offset + n] += window[n] * samples[n];
  }
  return noise;
}

/**
 * A span of the endless noise that a tone and a seed stand for. A sample is the same whatever
 * span it is asked for in, so the noise can be made a block at a time.
 */
export function roomToneNoise(
  tone: RoomTone,
  sampleRate: number,
  span: Span,
  seed: number,
): Float32Array {
  const powers = spectrumOf(powersOf(tone), sampleRate);
  return shapedNoise(() => powers, sampleRate, span, seed);
}

/** What gives, for a frame of `length` samples, the power by which each bin falls short of a tone. */
function shortfallMeter(
  tone: RoomTone,
  length: number,
  sampleRate: number,
): (frame: Float32Array) => Float64Array {
  const wanted = powersOf(tone);
  const meter = bandMeter(tone.length, length, sampleRate);
  return (frame) => {
    const present = meter(frame);
    const shares = wanted.map((power, band) => present[band] / (power + LEAST_POWER));
    // Squared, because a slight share is mostly the chance of a short frame.
    const missing = wanted.map(
      (power, band) => power * Math.max(0, 1 - mean(neighbours(shares, band)) ** 2),
    );
    return spectrumOf(missing, sampleRate);
  };
}

/** The noise that brings `samples` up to the tone, in the bands and moments where they fall short. */
export function missingRoomTone(
  samples: Float32Array,
  tone: RoomTone,
  sampleRate: number,
  seed: number,
): Float32Array {
  const length = Math.min(frameSize(sampleRate), samples.length);
  const shortfall = shortfallMeter(tone, length, sampleRate);
  const missingAt = (frameStart: number): Float64Array =>
    shortfall(samples.subarray(clamp(frameStart, 0, samples.length - length)));
  return shapedNoise(missingAt, sampleRate, { startSample: 0, endSample: samples.length }, seed);
}

/**
 * What interpolation loses of a room tone. The likeliest noise is silence, so a filled gap lacks
 * the part that its two sides cannot predict. This is a draw of that part, which joins both ends:
 * (AᵀA)⁻¹Aᵀe, where A is the tone's prediction-error filter over the gap and e is white.
 */
export function unpredictableRoomTone(
  filled: Float32Array,
  tone: RoomTone,
  sampleRate: number,
  seed: number,
): Float64Array {
  const { length } = filled;
  const size = frameSize(sampleRate);
  const middle = filled.subarray(Math.max(0, (length - size) >> 1));
  const missing = shortfallMeter(tone, Math.min(size, length), sampleRate)(middle);
  if (missing.every((power) => power === 0)) return new Float64Array(length);
  const spectrum = new Float64Array(size + 2);
  missing.forEach((power, bin) => (spectrum[2 * bin] = power));
  const lags = Fft.ofSize(size)
    .inverseReal(spectrum)
    .slice(0, MODEL_SHARE * size);
  const { taps, order, errorPower } = fitToLags(lags);
  const random = seededRandom(seed);
  const excitation = new Float64Array(length + order).map(
    () => Math.sqrt(errorPower) * gaussian(random),
  );
  return solveToeplitz(autocorrelation(taps, length - 1), correlate(taps.toReversed(), excitation));
}
