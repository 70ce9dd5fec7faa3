// A noise print: the noise's spectrum as plain data, which suits any rate and frame size.
import * as v from 'valibot';
import { between } from '../../core/schemas';
import { powerToDb } from '../../dsp/statistics';
import { frameSizeNear } from '../../dsp/windows';

/** Levels are power densities in dB of full scale per hertz, the mean of the channels. */
export interface NoisePrint {
  /** The top of each band. The first starts at 0 Hz. A steady line has bands of its own. */
  readonly edgesHz: readonly number[];
  readonly noiseDb: readonly number[];
  /** The mean of all the sound, noise included. */
  readonly soundDb: readonly number[];
}

export const SHORTEST_PRINT_SECONDS = 0.2;
export const SILENT_DB = -220;
export const MOST_BANDS = 500;

/** The best single frame for speech and music. One a quarter as long and one four times join it. */
const MIDDLE_FRAME_SECONDS = 0.046;

const bands = (least: number, most: number): v.GenericSchema<number[]> =>
  v.pipe(v.array(between(least, most)), v.minLength(1), v.maxLength(MOST_BANDS));

export const printSchema: v.GenericSchema<unknown, NoisePrint> = v.pipe(
  v.strictObject({
    edgesHz: bands(0, 1e7),
    noiseDb: bands(SILENT_DB, -SILENT_DB),
    soundDb: bands(SILENT_DB, -SILENT_DB),
  }),
  v.check(
    ({ edgesHz, noiseDb, soundDb }) =>
      noiseDb.length === edgesHz.length &&
      soundDb.length === edgesHz.length &&
      edgesHz.every((edge, band) => edge > (edgesHz[band - 1] ?? 0)),
    'A noise print has rising edges, and two levels for each',
  ),
);

export function middleFrameSize(sampleRate: number): number {
  return Math.max(128, frameSizeNear(MIDDLE_FRAME_SECONDS, sampleRate));
}

/** The power of all the bands, in dB of full scale. */
export function totalDb({ edgesHz }: NoisePrint, levelsDb: readonly number[]): number {
  const powers = edgesHz.map(
    (edge, band) => (edge - (edgesHz[band - 1] ?? 0)) * 10 ** (levelsDb[band] / 10),
  );
  return powerToDb(powers.reduce((sum, power) => sum + power));
}

/** The share of a Hann frame's response that lies below an offset in bins, near enough. */
function hannResponseBelow(offset: number): number {
  const steepness = 2.9;
  return 1 / (1 + Math.exp(-steepness * offset));
}

/** Beyond this many bins, a band leaks under −60 dB. */
const HANN_REACH = 5;

/** The noise's density as each bin of a Hann frame sees it, with the leakage of rumble and lines. */
export function densityInBins(print: NoisePrint, size: number, sampleRate: number): Float64Array {
  const last = size / 2;
  const densities = new Float64Array(last + 1).fill(10 ** (SILENT_DB / 10));
  print.edgesHz.forEach((edge, band) => {
    const [low, high] = [print.edgesHz[band - 1] ?? 0, edge].map((hz) =>
      Math.min(last, (hz * size) / sampleRate),
    );
    const density = 10 ** (print.noiseDb[band] / 10);
    for (let bin = Math.ceil(low - HANN_REACH); bin <= high + HANN_REACH; bin++) {
      const power = density * (hannResponseBelow(high - bin) - hannResponseBelow(low - bin));
      // The spectrum is mirrored at both ends.
      const mirrored = last - Math.abs(last - Math.abs(bin));
      densities[mirrored] += bin === 0 || bin === last ? 2 * power : power;
    }
  });
  return densities;
}
