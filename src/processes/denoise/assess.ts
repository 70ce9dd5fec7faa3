// Whether a recording is noisy enough for Restore to propose De-noise.
import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import { clamp } from '../../core/numbers';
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

/** Clean recordings of music had their own steady noise at least 43 dB under them. */
const FAINT_DB = 40;
/** Sound that stands no further over its floor may itself be like noise, as a drum roll or rain is. */
const LEAST_PROGRAMME_DB = 6;
/** The reduction aims to put the noise this far under the sound, within bounds that leave no artefacts. */
const AIM_DB = 45;
const REDUCTION_BOUNDS_DB = [9, 15] as const;

export async function assessNoise(
  recording: Recording,
  span: Span,
  channels: readonly number[],
  job: Job,
): Promise<NoiseAssessment> {
  const found = await findPrint({ recording, span, channels }, job);
  const noiseDb = found ? totalDb(found.print, found.print.noiseDb) : SILENT_DB;
  const soundDb = found ? totalDb(found.print, found.print.soundDb) : SILENT_DB;
  const signalToNoiseDb = Math.max(0, soundDb - noiseDb);
  const isPlain = found !== undefined && soundDb - found.sureDb < FAINT_DB;
  return {
    isPresent: isPlain && signalToNoiseDb > LEAST_PROGRAMME_DB,
    signalToNoiseDb,
    noiseDb,
    settings: { reduction: clamp(Math.round(AIM_DB - signalToNoiseDb), ...REDUCTION_BOUNDS_DB) },
  };
}
