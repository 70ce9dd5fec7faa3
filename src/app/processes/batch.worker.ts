import type { Container } from '../../audio/file-types';
import { recordingOfFile } from '../../audio/origin';
import { openAudio } from '../../audio/open';
import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { decidingShare, runChain, type StepReport } from '../../edit/chain';
import { Editing } from '../../edit/replay';
import type { ChainLine } from '../../flow/chain-text';
import { recordingFrom, type PortableSound } from '../workers/portable';
import { serve } from '../workers/serve';
import { writeFile, type WrittenFile } from '../workers/write-file';

export interface BatchOrder {
  readonly lines: readonly ChainLine[];
  /** The sound of each file that a line names, by that name. */
  readonly named: ReadonlyMap<string, PortableSound>;
  /** By default FLAC stays FLAC, and all else becomes WAV. */
  readonly container?: Container;
}

const tasks = {
  /** Runs commands on a file that is not open. */
  async runChain(
    { blob, lines, named, ...wanted }: BatchOrder & { blob: Blob },
    job: Job,
  ): Promise<WrittenFile & { container: Container; steps: StepReport[] }> {
    const source = await openAudio(blob, { job: { signal: job.signal } });
    async function open(name: string): Promise<Recording> {
      const sound = named.get(name);
      if (!sound) throw new InputError(`Choose the file ${name} again.`);
      return recordingFrom(sound);
    }
    const share = decidingShare(lines);
    const start = Editing.of(recordingOfFile(source), job);
    const { result, steps } = await runChain(start, lines, open, stepOf(job, 0, share));
    const container = wanted.container ?? (source.container === 'FLAC' ? 'flac' : 'wav');
    const written = await writeFile(result.recording, {
      container,
      source,
      job: stepOf(job, share, 1),
    });
    return { ...written, container, steps };
  },
};

export type BatchTasks = typeof tasks;
serve(tasks);
