// Every kind of operation behind one set of functions. See `OperationKind` for what each promises.
import * as v from 'valibot';
import type { OperationKind } from '../audio/operation-kind';
import type { Patch, Recording, RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import { validated } from '../core/json';
import type { Span } from '../core/span';
import { notesKind, type NotesOperation } from '../notes/operation';
import { repairKind, type RepairOperation } from '../restore/operation';
import { sceneKind, type SceneOperation } from '../spatial/operation';
import type { Filter } from '../transform/filter';
import type { Region } from './region';
import { ACTION_KINDS, regionKind, type Action, type RegionOperation } from './region-operation';
import { regionPatches } from './region-patches';
import { chooseResolution } from './resolution';

export type { Action, RegionOperation };

/** The operations that need no filter. */
type FeatureOperation = RepairOperation | NotesOperation | SceneOperation;

export type Operation = RegionOperation | FeatureOperation;

const FEATURE_KINDS: Record<FeatureOperation['kind'], OperationKind<FeatureOperation>> = {
  repair: repairKind,
  notes: notesKind,
  scene: sceneKind,
};

const kindSchema = v.looseObject({
  kind: v.picklist([
    ...ACTION_KINDS,
    ...(Object.keys(FEATURE_KINDS) as FeatureOperation['kind'][]),
  ]),
});

function isRegionOperation(operation: Pick<Operation, 'kind'>): operation is RegionOperation {
  return !(operation.kind in FEATURE_KINDS);
}

function kindOf(operation: Pick<Operation, 'kind'>): Omit<OperationKind<Operation>, 'patches'> {
  return isRegionOperation(operation)
    ? regionKind
    : FEATURE_KINDS[operation.kind as FeatureOperation['kind']];
}

/** Looks at `kind` first, so that a fault is named by the one schema that applies. */
export const operationSchema = v.lazy((input) =>
  v.is(kindSchema, input) ? kindOf(input).schema : kindSchema,
) as v.GenericSchema<unknown, Operation>;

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
  kindOf(operation).check(operation, recording);
}

export function describeOperation(operation: Operation): string {
  return kindOf(operation).describe(operation);
}

export function operationReach(operation: Operation, recording: RecordingShape): Span {
  return kindOf(operation).reach(operation, recording);
}

export function operationPatches(
  input: Recording,
  operation: Operation,
  filter: Filter,
  job: Job = {},
): AsyncIterable<Patch> {
  return isRegionOperation(operation)
    ? regionPatches(input, operation, filter, job)
    : FEATURE_KINDS[operation.kind].patches(input, operation, job);
}
