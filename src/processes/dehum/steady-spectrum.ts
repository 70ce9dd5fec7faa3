// What a stretch of sound holds all the time: each bin's level in its quiet frames.
import { range } from '../../core/numbers';
import { powerToDb, quantile } from '../../dsp/statistics';
import { HIGHEST_HZ, LOWEST_HZ } from './findings';
import { Spectra } from './spectra';

export interface Peak {
  readonly hz: number;
  /** Of a sine, in dB of full scale. */
  readonly levelDb: number;
  /** Above the bins round it. */
  readonly prominenceDb: number;
  /** From its quietest frames to its typical ones. A note that comes and goes has much. */
  readonly spreadDb: number;
}

const [QUIETEST, QUIET, TYPICAL] = [0.05, 0.25, 0.6];
/** The floor is the median of this many bins, about 40 Hz. */
const FLOOR_BINS = 32;
const LEAST_PROMINENCE_DB = 5;
/** −130 dB, beneath which lies the rounding of the transform. */
const SILENCE = 1e-13;

/** Gives a quantile of a bin's levels. Frames of digital silence are left out. */
function quantileLevels(
  spectra: Spectra,
  binCount: number,
): (bin: number, fraction: number) => number {
  const { cells, stft, fullScale } = spectra;
  const frames = range(spectra.frameCount)
    .map((frame) => 2 * frame * stft.rowLength)
    .filter((start) => cells.subarray(start, start + stft.rowLength).some((value) => value !== 0));
  const count = frames.length;
  const powers = new Float32Array(binCount * count);
  frames.forEach((start, done) => {
    for (let bin = 0; bin < binCount; bin++) {
      const power = cells[start + bin] ** 2 + cells[start + stft.rowLength + bin] ** 2;
      let at = bin * count + done;
      for (; at > bin * count && powers[at - 1] > power; at--) powers[at] = powers[at - 1];
      powers[at] = power;
    }
  });
  return (bin, fraction) =>
    powerToDb(
      SILENCE +
        (count && powers[bin * count + Math.round(fraction * (count - 1))] / fullScale ** 2),
    );
}

export function steadyPeaks(samples: Float32Array, sampleRate: number, frameSize: number): Peak[] {
  const span = { startSample: 0, endSample: samples.length };
  const binHz = sampleRate / frameSize;
  const binCount = Math.min(frameSize / 2, Math.ceil(HIGHEST_HZ / binHz));
  const levelAt = quantileLevels(new Spectra(samples, sampleRate, frameSize, span), binCount);
  const levels = new Float64Array(binCount).map((_, bin) => levelAt(bin, QUIET));
  const step = FLOOR_BINS / 2;
  const floors = range(Math.ceil(binCount / step) + 1).map((at) =>
    quantile(
      levels.subarray(Math.max(0, Math.min(binCount - step, (at - 1) * step)), (at + 1) * step),
      0.5,
    ),
  );
  const peaks = [];
  for (let bin = Math.ceil(LOWEST_HZ / binHz); bin < binCount - 1; bin++) {
    const [below, levelDb, above] = [levels[bin - 1], levels[bin], levels[bin + 1]];
    if (levelDb <= below || levelDb < above) continue;
    const at = Math.floor(bin / step);
    const prominenceDb = levelDb - floors[at] - (bin / step - at) * (floors[at + 1] - floors[at]);
    if (prominenceDb < LEAST_PROMINENCE_DB) continue;
    const hz = (bin + (0.5 * (below - above)) / (below - 2 * levelDb + above)) * binHz;
    peaks.push({
      hz,
      levelDb,
      prominenceDb,
      spreadDb: levelAt(bin, TYPICAL) - levelAt(bin, QUIETEST),
    });
  }
  return peaks;
}
