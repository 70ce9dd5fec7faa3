// Long gaps. What the two sides predict is carried across. Whatever else is there stays, but only
// as loud, cell by cell, as the surroundings leave room for.
import type { Span } from '../../core/span';
import { nextPowerOfTwo, range } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { gaussian, seededRandom } from '../../dsp/random';
import { taper } from '../../transform/windows';
import { interpolated } from './interpolate';

const FRAME_SECONDS = 0.04;
const OVERLAP = 4;

/** The share of the surroundings' power that is left to chance even where the prediction is sure. */
const LEAST_ROOM = 0.01;

/** In noise, this share of a bin's powers lie below their mean: 1 − 1/e. */
const USUAL_RANK = 0.63;

/** A stretch 40 dB below both sides is a dropout, and has no sound of its own to keep. */
const DROPOUT_POWER = 1e-4;

function meanPower(samples: Float64Array): number {
  return samples.reduce((total, value) => total + value * value, 0) / Math.max(1, samples.length);
}

/** Rises from 0 to 1 as `share` does, level at both ends. */
function fade(share: number): number {
  return Math.sin((Math.PI / 2) * Math.min(1, share)) ** 2;
}

function frameSize(sampleRate: number): number {
  return nextPowerOfTwo(Math.max(64, FRAME_SECONDS * sampleRate));
}

/** The sum. An estimate meets its neighbours exactly, so what is added starts and ends at nothing. */
export function withFadedIn(
  estimate: Float64Array,
  added: ArrayLike<number>,
  sampleRate: number,
): Float64Array {
  const join = frameSize(sampleRate) / 8;
  return estimate.map(
    (value, n) => value + added[n] * fade(Math.min(n + 1, estimate.length - n) / join),
  );
}

function continuation(past: Float64Array, length: number, order: number): Float64Array {
  const signal = new Float64Array(past.length + length);
  signal.set(past);
  const future = { startSample: past.length, endSample: signal.length };
  return interpolated(signal, [future], order).subarray(past.length);
}

function prediction(
  before: Float64Array,
  after: Float64Array,
  length: number,
  order: number,
): Float64Array {
  const onward = continuation(before, length, order);
  const backward = continuation(after.toReversed(), length, order).reverse();
  if (before.length === 0) return backward;
  if (after.length === 0) return onward;
  return onward.map((value, n) => value + fade(n / length) * (backward[n] - value));
}

function spectrumAt(signal: Float64Array, start: number, window: Float64Array): Float64Array {
  const frame = window.map((weight, n) => weight * (signal[start + n] ?? 0));
  return Fft.ofSize(window.length).forwardReal(frame);
}

function powerOf(spectrum: Float64Array, bin: number): number {
  return spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
}

/** Each bin's usual power, which a drum stroke or a word nearby does not raise. */
function usualPowers(side: Float64Array, window: Float64Array): Float64Array {
  const size = window.length;
  const hop = size / OVERLAP;
  const frameCount = 1 + Math.max(0, Math.floor((side.length - size) / hop));
  const spectra = range(frameCount).map((frame) => spectrumAt(side, frame * hop, window));
  return new Float64Array(size / 2 + 1).map(
    (_, bin) =>
      Float64Array.from(spectra, (s) => powerOf(s, bin)).sort()[
        Math.floor(USUAL_RANK * frameCount)
      ],
  );
}

/** Puts noise into `rest` wherever `damaged` drops out, loud enough to be shaped in every bin. */
function fillDropouts(
  rest: Float64Array,
  damaged: Float64Array,
  sidePower: number,
  size: number,
): void {
  const random = seededRandom(1);
  const step = size / 8;
  for (let start = 0; start < rest.length; start += step) {
    if (meanPower(damaged.subarray(start, start + step)) >= DROPOUT_POWER * sidePower) continue;
    for (let n = start; n < Math.min(rest.length, start + step); n++)
      rest[n] = Math.sqrt(sidePower * size) * gaussian(random);
  }
}

/** New samples for one gap of `signal`, all the rest of which is its surroundings. */
export function attenuatedToSurroundings(
  signal: Float64Array,
  gap: Span,
  sampleRate: number,
): Float64Array {
  const size = frameSize(sampleRate);
  const window = taper(size);
  const damaged = signal.subarray(gap.startSample, gap.endSample);
  const [before, after] = [signal.subarray(0, gap.startSample), signal.subarray(gap.endSample)];
  // A sliver at the recording's end says little about the level.
  const sides = [before, after].filter(
    (side, _, [a, b]) => side.length >= Math.min(size, Math.max(a.length, b.length)),
  );
  const [early, late = early] = sides.map((side) => usualPowers(side, window));

  const { length } = damaged;
  const predicted = prediction(before, after, length, Math.min(size / 2, 2048));
  const rest = damaged.map((value, n) => value - predicted[n]);
  fillDropouts(rest, damaged, Math.min(...sides.map(meanPower)), size);

  const kept = new Float64Array(length);
  const overlapGain = (3 / 8) * OVERLAP;
  for (let start = size / OVERLAP - size; start < length; start += size / OVERLAP) {
    const share = Math.min(1, Math.max(0, (start + size / 2) / length));
    const spectrum = spectrumAt(rest, start, window);
    const expected = spectrumAt(predicted, start, window);
    for (let bin = 0; bin <= size / 2; bin++) {
      const usual = (1 - share) * early[bin] + share * late[bin];
      const room = Math.max(usual - powerOf(expected, bin), LEAST_ROOM * usual);
      const power = powerOf(spectrum, bin);
      if (power <= room) continue;
      spectrum[2 * bin] *= Math.sqrt(room / power);
      spectrum[2 * bin + 1] *= Math.sqrt(room / power);
    }
    const frame = Fft.ofSize(size).inverseReal(spectrum);
    for (let n = Math.max(0, -start); n < Math.min(size, length - start); n++)
      kept[start + n] += (window[n] * frame[n]) / overlapGain;
  }
  return withFadedIn(predicted, kept, sampleRate);
}
