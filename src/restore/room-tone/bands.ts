// Room tone: the steady background that goes on behind speech and music, as a few levels.
import { nextPowerOfTwo } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { hann } from '../../dsp/windows';

/** The level in dB of each band of `bandEdges`, where white noise of variance 1 has 0 in all. */
export type RoomTone = readonly number[];

export const MOST_BANDS = 96;
export const SILENCE_DB = -200;

const FRAME_SECONDS = 0.04;
/** Bands are even below about this frequency, and widen in proportion above it. */
const KNEE_HZ = 150;
const NEIGHBOUR_BANDS = 4;

export function frameSize(sampleRate: number): number {
  return nextPowerOfTwo(FRAME_SECONDS * sampleRate);
}

/** The first bin of each band, and the end of the last. No band is empty. */
export function bandEdges(count: number, sampleRate: number): number[] {
  const bins = frameSize(sampleRate) / 2 + 1;
  const knee = (2 * bins * KNEE_HZ) / sampleRate;
  const edges = [0];
  for (let band = 1; band <= count; band++) {
    const warped = knee * ((1 + bins / knee) ** (band / count) - 1);
    edges.push(Math.max(edges[band - 1] + 1, Math.round(warped)));
  }
  return edges;
}

export function powersOf(tone: RoomTone): Float64Array {
  return Float64Array.from(tone, (level) => (level > SILENCE_DB ? 10 ** (level / 10) : 0));
}

/** From a power for each band to one for each bin. */
export function spectrumOf(powers: Float64Array, sampleRate: number): Float64Array {
  const edges = bandEdges(powers.length, sampleRate);
  const spectrum = new Float64Array(edges[powers.length]);
  powers.forEach((power, band) => spectrum.fill(power, edges[band], edges[band + 1]));
  return spectrum;
}

/** The values of a band and of those within about a third of an octave. */
export function neighbours(values: Float64Array, band: number): Float64Array {
  return values.subarray(Math.max(0, band - NEIGHBOUR_BANDS), band + NEIGHBOUR_BANDS + 1);
}

/** What gives the mean power in each band of a frame of `length` samples, at most `frameSize`. */
export function bandMeter(
  count: number,
  length: number,
  sampleRate: number,
): (frame: Float32Array) => Float64Array {
  const fft = Fft.ofSize(frameSize(sampleRate));
  const edges = bandEdges(count, sampleRate);
  const window = hann(length);
  const windowEnergy = (3 / 8) * length;
  const [tapered, spectrum] = [new Float64Array(fft.size), new Float64Array(fft.size + 2)];
  return (frame) => {
    for (let n = 0; n < length; n++) tapered[n] = frame[n] * window[n];
    fft.forwardReal(tapered, spectrum);
    return new Float64Array(count).map((_, band) => {
      let sum = 0;
      for (let k = 2 * edges[band]; k < 2 * edges[band + 1]; k++) sum += spectrum[k] ** 2;
      return sum / (edges[band + 1] - edges[band]) / windowEnergy;
    });
  };
}
