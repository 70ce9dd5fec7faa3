import type { GenericSchema } from 'valibot';
import type { RecordingShape } from '../audio/recording';
import { mappedSpan, shiftOf, type TimeMap } from '../audio/time-map';
import { InputError } from '../core/errors';
import type { Span } from '../core/span';
import type { Step } from './step';

/** How the sound under an operation moves when an earlier cut is changed or switched. */
export interface Move {
  readonly map: TimeMap;
  readonly from: RecordingShape;
  readonly to: RecordingShape;
}

/**
 * What the history needs to know about one kind of operation. An operation is plain JSON that
 * stores what was decided, so that it sounds the same however the detectors improve.
 */
export interface OperationKind<Operation extends { readonly kind: string }> {
  /** The operation's form in a project file, with bounds on every number and list. */
  readonly schema: GenericSchema<unknown, Operation>;
  /** Throws an `InputError` if the operation does not fit the recording. */
  check(operation: Operation, recording: RecordingShape): void;
  /** A few words for the history, such as "Repair 12 clicks". */
  describe(operation: Operation): string;
  /** Runs on the page's own thread, so it is quick. */
  step(operation: Operation, recording: RecordingShape): Step;
  /** The same operation on the same sound. Where there is none, an `InputError` gives the reason. */
  moved(operation: Operation, move: Move): Operation;
}

export function soundGone(): InputError {
  return new InputError('the sound that it acts on would be gone');
}

/** How far a span moves, for what can only move in one piece. */
export function rigidShift({ map, from, to }: Move, span: Span): number {
  if (from.sampleRate !== to.sampleRate) throw new InputError('it was made at another sample rate');
  const shift = shiftOf(map, span);
  if (shift !== undefined) return shift;
  throw mappedSpan(map, span) ? new InputError('it lies across the edge of a cut') : soundGone();
}
