// Whether a recording is noisy enough for Restore to propose De-noise.
import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import type { Span } from '../../core/span';
import { findPrint } from './learn';
import { totalDb, SILENT_DB } from './print';

export interface NoiseAssessment {
  readonly isPresent: boolean;
  readonly signalToNoiseDb: number;
  /** In dB of full scale. */
  readonly noiseDb: number;
  readonly settings: { readonly reduction: number };
}

const FAINT_DB = 30;

export async function assessNoise(
  recording: Recording,
  span: Span,
  channels: readonly number[],
  job: Job,
): Promise<NoiseAssessment> {
  const found = await findPrint({ recording, span, channels }, job);
  const settings = { reduction: 12 };
  if (!found) return { isPresent: false, signalToNoiseDb: Infinity, noiseDb: SILENT_DB, settings };
  const { print } = found;
  const noiseDb = totalDb(print, print.noiseDb);
  const signalToNoiseDb = totalDb(print, print.soundDb) - noiseDb;
  return { isPresent: signalToNoiseDb < FAINT_DB, signalToNoiseDb, noiseDb, settings };
}
