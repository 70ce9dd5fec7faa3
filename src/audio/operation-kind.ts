import type { GenericSchema } from 'valibot';
import type { Job } from '../core/job';
import type { Span } from '../core/span';
import type { Patch, Recording, RecordingShape } from './recording';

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
  /** Holds every sample that `patches` reads or writes. It may run past the recording's ends. */
  reach(operation: Operation, recording: RecordingShape): Span;
  /** The new samples, in blocks of bounded size. `input` is the sound before the operation. */
  patches(input: Recording, operation: Operation, job: Job): AsyncIterable<Patch>;
}
