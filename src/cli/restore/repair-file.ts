import { stepOf, type Job } from '../../core/job';
import { THIS_THREAD, type Crew } from '../../restore/crew';
import { countKinds, type KindCounts } from '../../restore/defect';
import { detectDefects } from '../../restore/detect';
import { listedFrom } from '../../restore/methods';
import { repairedInPassing } from '../../restore/repair';

import { openInput, writeOutput, type Input } from '../files';
import { warn } from '../terminal';
import type { Detector } from './options';

export interface Counts extends KindCounts {
  /** Listed by `detect`, and left as they were. */
  readonly doubtful: number;
}

export async function repairInput(
  { file, recording }: Input,
  output: string,
  { method, threshold }: Detector,
  crew: Crew,
  job: Job,
): Promise<Counts> {
  const options = { method, leastStrength: listedFrom(method, threshold), crew };
  const { events } = await detectDefects(recording, options, stepOf(job, 0, 0.5));
  const sure = events.filter(({ strength }) => strength >= threshold);
  const repaired = repairedInPassing(recording, sure, crew);
  await writeOutput(output, repaired, { source: file, job: stepOf(job, 0.5, 1) });
  return { ...countKinds(sure), doubtful: events.length - sure.length };
}

/** One file of a batch, all on the calling thread. */
export async function repairFile(
  input: string,
  output: string,
  detector: Detector,
): Promise<Counts> {
  const opened = await openInput(input, { quiet: true });
  for (const warning of opened.file.warnings) warn(`${input}: ${warning}`);
  return repairInput(opened, output, detector, THIS_THREAD, {});
}
