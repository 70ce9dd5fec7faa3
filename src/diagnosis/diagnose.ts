// Examines a recording fault by fault, each in the sound that the cures so far would leave.
import { checkpoint, stepOf, type Job } from '../core/job';
import { FAULT_KINDS, type FaultKind, type Proposal } from './faults';

/** Looks for a fault in the sound after the earlier proposals. */
export type Examine = (
  kind: FaultKind,
  earlier: readonly Proposal[],
  job: Job,
) => Promise<Proposal | undefined>;

export async function diagnose(examine: Examine, job: Job): Promise<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const [index, kind] of FAULT_KINDS.entries()) {
    const [from, to] = [index, index + 1].map((place) => place / FAULT_KINDS.length);
    checkpoint(job, from);
    // Only rebuilt peaks are Restore's to bring down.
    if (kind === 'overload' && proposals[0]?.fault.kind !== 'clipping') continue;
    const proposal = await examine(kind, proposals, stepOf(job, from, to));
    if (proposal) proposals.push(proposal);
  }
  checkpoint(job, 1);
  return proposals;
}
