// Every kind of operation behind one set of functions. See `OperationKind` for what each promises.
import * as v from 'valibot';
import type { RecordingShape } from '../audio/recording';
import { validated } from '../core/json';
import type { Move, OperationKind } from '../flow/operation-kind';
import type { Step } from '../flow/step';
import { markersKind, type MarkersOperation } from '../markers/operation';
import { notesKind, type NotesOperation } from '../notes/operation';
import { repairKind, type RepairOperation } from '../restore/operation';
import { sceneKind, type SceneOperation } from '../spatial/operation';
import { processKind, type ProcessOperation } from './process-operation';
import type { Region } from './region';
import { ACTION_KINDS, regionKind, type Action, type RegionOperation } from './region-operation';
import { regionStep, type FilterSource } from './region-step';
import { chooseResolution } from './resolution';

export type { Action, ProcessOperation, RegionOperation };

/** The operations that need no filter. */
type FeatureOperation =
  RepairOperation | NotesOperation | SceneOperation | ProcessOperation | MarkersOperation;

export type Operation = RegionOperation | FeatureOperation;

const FEATURE_KINDS: Record<FeatureOperation['kind'], OperationKind<FeatureOperation>> = {
  repair: repairKind,
  notes: notesKind,
  scene: sceneKind,
  process: processKind,
  markers: markersKind,
};

const kindSchema = v.looseObject({
  kind: v.picklist([
    ...ACTION_KINDS,
    ...(Object.keys(FEATURE_KINDS) as FeatureOperation['kind'][]),
  ]),
});

export function isRegionOperation(
  operation: Pick<Operation, 'kind'>,
): operation is RegionOperation {
  return !(operation.kind in FEATURE_KINDS);
}

function kindOf(operation: Pick<Operation, 'kind'>): OperationKind<Operation> {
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
  const complete = action.kind === 'heal' ? { roomTone: true, ...action } : action;
  return { ...complete, region, size: chosen.size, lambda: lambda ?? chosen.lambda };
}

/** Throws unless the operation fits the recording, and could be saved in a project and read back. */
export function checkOperation(operation: Operation, recording: RecordingShape): void {
  validated(operationSchema, operation, 'operation');
  kindOf(operation).check(operation, recording);
}

export function describeOperation(operation: Operation): string {
  return kindOf(operation).describe(operation);
}

/** `filter` is for the operations on a region, and is the CPU's by default. */
export function operationStep(
  operation: Operation,
  shape: RecordingShape,
  filter?: FilterSource,
): Step {
  return isRegionOperation(operation)
    ? regionStep(operation, shape, filter)
    : kindOf(operation).step(operation, shape);
}

export function movedOperation(operation: Operation, move: Move): Operation {
  return kindOf(operation).moved(operation, move);
}
