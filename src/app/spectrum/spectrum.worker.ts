import type { Job } from '../../core/job';
import {
  peaksIn,
  spectrumOf,
  type SpectralPeak,
  type Spectrum,
  type SpectrumRequest,
} from '../../levels/spectrum';
import { recordingFrom, type PortableSound } from '../workers/portable';
import { serve } from '../workers/serve';

const MOST_PEAKS = 10;

export interface Spectra {
  readonly edited: Spectrum;
  /** Absent where nothing was edited. */
  readonly original?: Spectrum;
  readonly peaks: readonly SpectralPeak[];
}

const tasks = {
  async measure(
    input: { edited: PortableSound; original?: PortableSound; request: SpectrumRequest },
    job: Job,
  ): Promise<Spectra> {
    const edited = await spectrumOf(recordingFrom(input.edited), input.request, job);
    const original =
      input.original && (await spectrumOf(recordingFrom(input.original), input.request, job));
    return { edited, original, peaks: peaksIn(edited, MOST_PEAKS) };
  },
};

export type SpectrumTasks = typeof tasks;
serve(tasks);
