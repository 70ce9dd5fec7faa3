// Every kind of operation behind one set of functions. See `OperationKind` for what each promises.
import type * as v from 'valibot';
import type { Patch, Recording, RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import { validated } from '../core/json';
import type { Span } from '../core/span';
import type { Filter } from '../transform/filter';
import type { Region } from './region';
import {
  checkRegionOperation,
  describeAction,
  regionOperationReach,
  regionOperationSchema,
  type Action,
  type RegionOperation,
} from './region-operation';
import { regionPatches } from './region-patches';
import { chooseResolution } from './resolution';

export type { Action, RegionOperation };

export type Operation = RegionOperation;

export const operationSchema: v.GenericSchema<unknown, Operation> = regionOperationSchema;

/** An action on a region, at the resolution that suits it unless `lambda` says otherwise. */
export function regionOperation(
  action: Action,
  region: Region,
  recording: RecordingShape,
  lambda?: number,
): RegionOperation {
  const chosen = chooseResolution(region, recording);
  return { ...action, region, size: chosen.size, lambda: lambda ?? chosen.lambda };
}

/** Throws unless the operation fits the recording, and could be saved in a project and read back. */
export function checkOperation(operation: Operation, recording: RecordingShape): void {
  validated(operationSchema, operation, 'operation');
  checkRegionOperation(operation, recording);
}

export function describeOperation(operation: Operation): string {
  return describeAction(operation);
}

export function operationReach(operation: Operation, recording: RecordingShape): Span {
  return regionOperationReach(operation, recording);
}

export function operationPatches(
  input: Recording,
  operation: Operation,
  filter: Filter,
  job: Job = {},
): AsyncIterable<Patch> {
  return regionPatches(input, operation, filter, job);
}
