// The gain that brings a recording to a peak or to a loudness.
import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { dbToGain, gainToDb } from '../../core/numbers';
import { largestMagnitude } from '../../dsp/statistics';
import { limiterDepths } from '../../levels/limiter-envelope';
import { integratedLoudness, SLICES_PER_SECOND } from '../../levels/loudness';
import { scanLevels, type ScanOptions } from '../../levels/scan';
import type { Scan } from '../../levels/scan.task';
import { MOST_GAIN_DB, type Normalisation } from './findings';

export interface LoudnessTarget {
  readonly loudness: number;
  readonly ceiling: number;
  readonly limits: boolean;
}

/** Half of what a meter's last digit shows. */
const CLOSE_ENOUGH_LU = 0.05;
const MOST_TRIALS = 5;
/** More gain than this, to make up for what the limiter takes, only flattens the sound. */
const MOST_MAKE_UP_DB = 12;
/** Less gain reduction than 0.1 dB does not count as limiting. */
const LEAST_DEPTH = 1 - dbToGain(-0.1);

export async function gainForPeak(
  input: Recording,
  place: ScanOptions,
  peak: number,
  job: Job,
): Promise<Normalisation> {
  const scan = await scanLevels(input, place, job);
  const before = gainToDb(largestMagnitude(scan.peaks));
  if (peak - before > MOST_GAIN_DB)
    throw new InputError('There is only silence here, which no gain brings to a peak.');
  return {
    gainDb: peak - before,
    before,
    after: peak,
    truePeak: gainToDb(scan.truePeak) + peak - before,
  };
}

/** Gain moves sound across the absolute gate, so loudness does not simply follow it. */
function loudnessAt({ powers }: Scan, gainDb: number): number {
  const gain = dbToGain(2 * gainDb);
  return integratedLoudness(powers.map((power) => power * gain));
}

/** The loudness that the limiter would take away, were it to work on whole slices. */
function roughLoss(scan: Scan, gainDb: number, ceiling: number): number {
  const depths = limiterDepths(scan.peaks, dbToGain(ceiling - gainDb), 1 / SLICES_PER_SECOND);
  const powers = scan.powers.map((power, at) => power * (1 - depths[at]) * (1 - depths[at + 1]));
  return loudnessAt(scan, gainDb) - loudnessAt({ ...scan, powers }, gainDb);
}

/** Where a rising function reaches `wanted`, by bisection to a thousandth. */
function solve(rising: (x: number) => number, wanted: number, low: number, high: number): number {
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (rising(middle) < wanted) low = middle;
    else high = middle;
  }
  return high;
}

function plainGain(scan: Scan, loudness: number): number {
  let gainDb = 0;
  for (let round = 0; round < MOST_TRIALS; round++) {
    const miss = loudness - loudnessAt(scan, gainDb);
    if (Number.isFinite(miss)) gainDb += miss;
  }
  return gainDb;
}

/**
 * Limiting takes loudness away, which more gain must make up. A rough model proposes the gain, a
 * pass through the real limiter measures it, and the difference corrects the model.
 */
export async function gainForLoudness(
  input: Recording,
  place: ScanOptions,
  { loudness, ceiling, limits }: LoudnessTarget,
  job: Job,
): Promise<Normalisation> {
  const scan = await scanLevels(input, place, stepOf(job, 0, 0.5));
  const before = loudnessAt(scan, 0);
  if (before === -Infinity) {
    throw new InputError(
      'This has no loudness: it is shorter than 0.4 s, or stays under −70 LUFS. Normalise it to a peak.',
    );
  }
  const truePeak = gainToDb(scan.truePeak);
  const plain = plainGain(scan, loudness);
  if (!limits || truePeak + plain <= ceiling) {
    const gainDb = Math.min(plain, ceiling - truePeak);
    const after = loudness + gainDb - plain;
    return { gainDb, before, after, truePeak: truePeak + gainDb };
  }

  const most = plain + MOST_MAKE_UP_DB;
  let lossAt = (gainDb: number): number => roughLoss(scan, gainDb, ceiling);
  for (let trial = 1; ; trial++) {
    const gainDb = solve((db) => loudnessAt(scan, db) - lossAt(db), loudness, plain, most);
    const limiting = { gainDb, ceilingDb: ceiling };
    const trialJob = stepOf(job, 1 - 0.5 ** trial, 1 - 0.5 ** (trial + 1));
    const limited = await scanLevels(input, { ...place, limiting }, trialJob);
    const after = loudnessAt(limited, 0);
    const isOutOfReach = gainDb === most && after < loudness;
    if (Math.abs(after - loudness) <= CLOSE_ENOUGH_LU || isOutOfReach || trial === MOST_TRIALS) {
      const { depths } = limited;
      const limiter = {
        mostDb: Math.min(MOST_GAIN_DB, -gainToDb(1 - largestMagnitude(depths))),
        share: depths.filter((depth) => depth > LEAST_DEPTH).length / depths.length,
      };
      return { gainDb, before, after, truePeak: gainToDb(limited.truePeak), limiter };
    }
    const [real, rough] = [loudnessAt(scan, gainDb) - after, roughLoss(scan, gainDb, ceiling)];
    // A model that sees too little, as with peaks between samples, cannot be scaled up to the truth.
    lossAt = (db) =>
      real < rough
        ? (roughLoss(scan, db, ceiling) * real) / rough
        : roughLoss(scan, db, ceiling) + real - rough;
  }
}
