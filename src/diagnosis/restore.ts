// Restore, for the library and the command.
import type { Recording } from '../audio/recording';
import type { Job } from '../core/job';
import { range } from '../core/numbers';
import { Editing } from '../edit/replay';
import { diagnose } from './diagnose';
import { chainFor, type Fault, type Proposal } from './faults';

/** The sound is computed as it is read. */
export interface Restored extends Recording {
  /** In the order of their repair. A clean recording has none, and is unchanged. */
  readonly faults: readonly Fault[];
  /** The steps that were chosen, as the text of a chain. */
  readonly chain: string;
}

/** Finds what is wrong with a recording, and cures it. */
export async function restore(source: Recording, job: Job = {}): Promise<Restored> {
  const { examineFor } = await import('./examine');
  const start = Editing.of(source, job);
  const after = (cures: readonly Proposal[]): Recording =>
    start.after(cures.map(({ operation }) => operation)).recording;
  const channels = range(source.channelCount);
  const proposals =
    source.frameCount > 0
      ? await diagnose(
          (kind, earlier, share) => examineFor(kind, after(earlier), channels, share),
          job,
        )
      : [];
  return Object.assign(after(proposals), {
    faults: proposals.map(({ fault }) => fault),
    chain: chainFor(proposals, source),
  });
}
