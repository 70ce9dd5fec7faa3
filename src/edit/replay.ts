import { changeFrom, merged, NO_EDITS, withOverlay } from '../audio/overlay';
import type { Recording } from '../audio/recording';
import { stepOf, type Job } from '../core/job';
import type { Filter } from '../transform/filter';
import { checkOperation, operationPatches, type Operation } from './operation';

/** The source with the operations done in order. All are checked before the first is begun. */
export async function replay(
  source: Recording,
  operations: readonly Operation[],
  filter: Filter,
  job: Job = {},
): Promise<Recording> {
  for (const operation of operations) checkOperation(operation, source);
  let overlay = NO_EDITS;
  for (const [index, operation] of operations.entries()) {
    const step = stepOf(job, index / operations.length, (index + 1) / operations.length);
    const patches = operationPatches(withOverlay(source, overlay), operation, filter, step);
    overlay = merged(overlay, await changeFrom(source, overlay, patches));
  }
  return withOverlay(source, overlay);
}
