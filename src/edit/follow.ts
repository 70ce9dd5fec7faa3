// Keeping later operations on the same sound when an earlier one changes.
import { BurinError, InputError } from '../core/errors';
import type { Job } from '../core/job';
import { haveSameChannels, moveAcross, type Link } from '../flow/moves';
import type { Move } from '../flow/operation-kind';
import { movesSound, type Stage } from '../flow/stage';
import { processNamed } from '../processes/registry';
import { checkOperation, describeOperation, movedOperation } from './operation';
import type { Operation, ProcessOperation } from './operation';
import type { ProjectEntry } from './project';
import type { Stages } from './stages';

/** Makes a process's findings for the sound of a stage. */
export type Decide = (draft: ProcessOperation, input: Stage, job: Job) => Promise<ProcessOperation>;

/** How the sound under an operation differs from what it was made for. */
export interface Drift {
  readonly move?: Move;
  readonly hasOtherChannels: boolean;
}

function namesChannels(operation: Operation): boolean {
  if (operation.kind === 'markers') return false;
  return operation.kind !== 'process' || Boolean(operation.channels ?? operation.mask);
}

/** The same operation on the same sound in `input`. An `InputError` says why there is none. */
export async function followed(
  operation: Operation,
  { move, hasOtherChannels }: Drift,
  input: Stage,
  decide: Decide,
  job: Job,
): Promise<Operation> {
  if (hasOtherChannels && namesChannels(operation))
    throw new InputError('it was made for other channels');
  const moved = move ? movedOperation(operation, move) : operation;
  if (moved.kind !== 'process') return moved;
  const { findings } = processNamed(moved.name);
  const hasOtherRate = move && move.from.sampleRate !== move.to.sampleRate;
  const isOutdated = hasOtherChannels || hasOtherRate || (move && findings?.holdPositions);
  return findings && isOutdated ? decide(moved, input, job) : moved;
}

function refusal(error: unknown, operation: Operation, number: number): unknown {
  if (!(error instanceof BurinError)) return error;
  const reason = error.message.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, '');
  return new InputError(
    `Nothing was changed. Step ${number}, ${describeOperation(operation)}, could not stay on its sound: ` +
      `${reason}. Delete that step in History first.`,
  );
}

/** `later`, which followed the link `old`, for after the link `recent`. The first is step `number`. */
export async function followingEntries(
  later: readonly ProjectEntry[],
  { old, recent, number }: { old: Link; recent: Link; number: number },
  { stages, decide }: { stages: Stages; decide: Decide },
  job: Job,
): Promise<readonly ProjectEntry[]> {
  const moves = ({ input, output }: Link): boolean => output !== input && movesSound(output);
  if (!moves(old) && !moves(recent)) return later;
  const next = ({ output }: Link, { operation, enabled }: ProjectEntry): Link => ({
    input: output,
    output: enabled ? stages.after(output, operation) : output,
  });
  const entries: ProjectEntry[] = [];
  let drift: Drift = { hasOtherChannels: false };
  for (const entry of later) {
    if (moves(old) || moves(recent)) {
      const hasOtherChannels = !haveSameChannels(old.output, recent.output);
      drift = { move: moveAcross(drift.move, old, recent), hasOtherChannels };
    }
    try {
      const operation = await followed(entry.operation, drift, recent.output, decide, job);
      if (!entry.enabled) checkOperation(operation, recent.output.shape);
      entries.push({ ...entry, operation });
      [old, recent] = [next(old, entry), next(recent, { ...entry, operation })];
    } catch (error) {
      throw refusal(error, entry.operation, number + entries.length);
    }
  }
  return entries;
}
