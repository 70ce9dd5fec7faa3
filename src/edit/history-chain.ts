// A history as the text of a chain.
import { formatChain, type ChainLine } from '../flow/chain-text';
import type { History } from './history';
import { describeOperation, type Operation } from './operation';
import { lineOf } from './process-options';
import type { RecordingShape } from '../audio/recording';

/** Clicks that were picked by hand in one file are found unaided in the next. */
const CLICK_REPAIR = 'declick';

function entryOf(operation: Operation, shape: RecordingShape): ChainLine | string | undefined {
  if (operation.kind === 'markers') return undefined;
  if (operation.kind === 'repair') return { name: CLICK_REPAIR, options: {} };
  if (operation.kind !== 'process' || operation.mask)
    return `Left out, as it belongs to one recording: ${describeOperation(operation)}`;
  const line = lineOf(operation, shape);
  return operation.span ? { ...line, comment: 'the same times in every file' } : line;
}

/** The steps that are in effect. What was painted or picked has no words, and is named in a comment. */
export function chainOf(history: History): string {
  const entries = history.saved.entries.flatMap(({ operation, enabled }, index) =>
    enabled ? (entryOf(operation, history.stageBefore(index).shape) ?? []) : [],
  );
  return formatChain(
    entries.filter((entry, at) => typeof entry !== 'string' || entry !== entries[at - 1]),
  );
}
