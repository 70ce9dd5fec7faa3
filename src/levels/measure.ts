import type { Recording } from '../audio/recording';
import type { Job } from '../core/job';
import { gainToDb } from '../core/numbers';
import { largestMagnitude } from '../dsp/statistics';
import type { Levels } from './levels';
import { highestLoudness, integratedLoudness, loudnessRange } from './loudness';
import { scanLevels, type ScanOptions } from './scan';

export type MeasureOptions = Pick<ScanOptions, 'span' | 'channels' | 'layout' | 'clipLevel'>;

/** Loudness and peaks by ITU-R BS.1770 and EBU R 128, in one pass. */
export async function measureLevels(
  recording: Recording,
  options: MeasureOptions = {},
  job: Job = {},
): Promise<Levels> {
  const { powers, peaks, truePeak, clipped } = await scanLevels(recording, options, job);
  return {
    loudness: integratedLoudness(powers),
    range: loudnessRange(powers),
    ...highestLoudness(powers),
    truePeak: gainToDb(truePeak),
    peak: gainToDb(largestMagnitude(peaks)),
    clipped,
  };
}
