// What one excerpt of one channel says of the hum.
import type { PureTask } from '../../core/job';
import { meanSquare, powerToDb } from '../../dsp/statistics';
import { findComb, type Comb } from './comb';
import { subtractFamily, type Subtracted } from './family';
import {
  frameSizeAt,
  HIGHEST_HZ,
  LEAST_HARMONICS,
  MOST_HARMONICS,
  SAME_HZ,
  type HumLine,
} from './findings';
import { Spectra } from './spectra';
import { steadyPeaks, type Peak } from './steady-spectrum';

export interface Examined {
  readonly comb?: Comb;
  /** The comb's harmonics that are there for sure. */
  readonly lines: readonly HumLine[];
  /** What stays once they are gone. */
  readonly peaks: readonly Peak[];
  readonly power: number;
}

/** The power of a line that is listed, over its variance. */
const SURE = 8;
/** Among hundreds of harmonics a few reach 35 by chance, so a high one needs more, or the company of a buzz. */
const SURE_ALONE = 50;
const COMPANY = { lines: 4, withinHarmonics: 12 };
/** Peaks are sought in frames up to this many times as long, of which the excerpt holds at least three. */
const FINER = 4;
/** A line that falls by less does not follow the track. */
const LEAST_FALL_DB = 12;

function sureAmong(subtracted: readonly Subtracted[]): Subtracted[] {
  const likely = subtracted.filter(({ certainty }) => certainty > SURE);
  const countNear = (harmonic: number): number =>
    likely.filter((one) => Math.abs(one.harmonic - harmonic) <= COMPANY.withinHarmonics).length;
  return likely.filter(
    ({ harmonic, certainty }) =>
      harmonic <= LEAST_HARMONICS || certainty > SURE_ALONE || countNear(harmonic) >= COMPANY.lines,
  );
}

function examine(samples: Float32Array, sampleRate: number, givenHz?: number): Examined {
  const frameSize = frameSizeAt(sampleRate);
  let fineSize = FINER * frameSize;
  while (fineSize > frameSize && samples.length < 3 * fineSize) fineSize /= 2;
  const power = meanSquare(samples);
  const peaks = steadyPeaks(samples, sampleRate, fineSize);
  const comb = findComb(peaks, givenHz);
  if (!comb) return { lines: [], peaks, power };

  const padded = new Float32Array(samples.length + 2 * frameSize);
  padded.set(samples, frameSize);
  const span = { startSample: frameSize, endSample: frameSize + samples.length };
  const spectra = new Spectra(padded, sampleRate, frameSize, span);
  const harmonicCount = Math.min(
    MOST_HARMONICS,
    Math.ceil(Math.min(HIGHEST_HZ, sampleRate / 2) / comb.hz) - 1,
  );
  const lines = sureAmong(subtractFamily(spectra, { ...comb, harmonicCount }, 1)).map(
    ({ harmonic, amplitudes: { re, im } }) => ({
      hz: harmonic * comb.hz,
      levelDb: powerToDb((meanSquare(re) + meanSquare(im)) / spectra.fullScale ** 2),
    }),
  );
  const rest = spectra.resynthesise().subarray(span.startSample, span.endSample);
  // A line that the harmonics' track has only bruised is better told by how it was before.
  const left = steadyPeaks(rest, sampleRate, fineSize).map(
    (peak) =>
      peaks.find(
        ({ hz, levelDb }) =>
          Math.abs(hz - peak.hz) < SAME_HZ && levelDb < peak.levelDb + LEAST_FALL_DB,
      ) ?? peak,
  );
  return { comb, lines, peaks: left, power };
}

export const task: PureTask<
  { samples: Float32Array; sampleRate: number; givenHz?: number },
  Examined
> = {
  name: 'processes/dehum/examine',
  run: ({ samples, sampleRate, givenHz }) => examine(samples, sampleRate, givenHz),
};
