// The operations that act on a region, as they are stored, checked and named.
import * as v from 'valibot';
import { wholeSpan, type RecordingShape } from '../audio/recording';
import { InputError } from '../core/errors';
import { parseDb } from '../core/quantities';
import { between, wholeBetween } from '../core/schemas';
import { intersection, shifted } from '../core/span';
import { rigidShift, soundGone, type Move, type OperationKind } from '../flow/operation-kind';
import { checkHeal } from '../restore/heal/heal';
import { EDIT_SIZES } from '../transform/filter';
import type { Action, RegionOperation } from './action';
import { checkRegion, MOST_SAMPLES, regionBounds, regionSchema } from './region';
import { regionAfter } from './region-move';
import { regionStep } from './region-step';

const LEAST_GAIN_DB = -200;
const MOST_GAIN_DB = 60;

export function parseGainDb(text: string): number {
  const gainDb = parseDb(text);
  if (gainDb >= LEAST_GAIN_DB && gainDb <= MOST_GAIN_DB) return gainDb;
  throw new InputError(`A gain is from ${LEAST_GAIN_DB} to ${MOST_GAIN_DB} dB, not ${gainDb}.`);
}

export type { Action, RegionOperation };

export const MASK_ENTRIES = {
  region: regionSchema,
  size: v.picklist(EDIT_SIZES),
  lambda: v.pipe(v.number(), v.minValue(0), v.ltValue(1)),
};

const schema = v.variant('kind', [
  v.strictObject({
    kind: v.literal('gain'),
    gainDb: between(LEAST_GAIN_DB, MOST_GAIN_DB),
    ...MASK_ENTRIES,
  }),
  v.strictObject({
    kind: v.literal('erase'),
    strength: v.optional(between(0, 1)),
    ...MASK_ENTRIES,
  }),
  v.strictObject({ kind: v.literal('keep'), ...MASK_ENTRIES }),
  v.strictObject({ kind: v.literal('heal'), roomTone: v.optional(v.boolean()), ...MASK_ENTRIES }),
  v.strictObject({ kind: v.literal('phase'), degrees: between(-360, 360), ...MASK_ENTRIES }),
  v.strictObject({
    kind: v.literal('paste'),
    offsetSamples: wholeBetween(-MOST_SAMPLES, MOST_SAMPLES),
    ...MASK_ENTRIES,
  }),
]);

function check(operation: RegionOperation, recording: RecordingShape): void {
  checkRegion(operation.region, recording);
  const bounds = regionBounds(operation.region, recording);
  if (!bounds) throw new InputError('The selection is empty, or lies outside the recording.');
  const binHz = recording.sampleRate / operation.size;
  const reachesAnEnd = bounds.lowHz === 0 || bounds.highHz === recording.sampleRate / 2;
  if (!reachesAnEnd && bounds.highHz - bounds.lowHz < binHz) {
    throw new InputError(
      `The selection is too narrow. Make it at least ${Math.ceil(4 * binHz)} Hz tall.`,
    );
  }
  if (operation.kind === 'heal') checkHeal(operation.region, recording, operation.size);
  if (operation.kind !== 'paste') return;
  const { offsetSamples } = operation;
  if (
    bounds.endSample + offsetSamples <= 0 ||
    bounds.startSample + offsetSamples >= recording.frameCount
  ) {
    throw new InputError('The paste would land outside the recording.');
  }
}

function signed(value: number): string {
  return `${value < 0 ? '−' : '+'}${Number(Math.abs(value).toFixed(1))}`;
}

function describe(action: Action): string {
  switch (action.kind) {
    case 'gain':
      return `Gain ${signed(action.gainDb)} dB`;
    case 'erase':
      return (action.strength ?? 1) < 1
        ? `Erase ${Math.round(100 * (action.strength ?? 1))}%`
        : 'Erase';
    case 'keep':
      return 'Keep only this';
    case 'heal':
      return 'Heal';
    case 'phase':
      return Math.abs(action.degrees) === 180
        ? 'Invert phase'
        : `Rotate phase ${signed(action.degrees)}°`;
    case 'paste':
      return 'Paste';
  }
}

function moved(operation: RegionOperation, move: Move): RegionOperation {
  const region = regionAfter(operation.region, move);
  if (operation.kind !== 'paste') return { ...operation, region };
  const copied = regionBounds(operation.region, move.from) ?? wholeSpan(move.from);
  const pasted = intersection(shifted(copied, operation.offsetSamples), wholeSpan(move.from));
  if (!pasted) throw soundGone();
  const drift = rigidShift(move, pasted) - rigidShift(move, copied);
  return { ...operation, region, offsetSamples: operation.offsetSamples + drift };
}

export const ACTION_KINDS = schema.options.map(({ entries }) => entries.kind.literal);

export const regionKind: OperationKind<RegionOperation> = {
  schema,
  check,
  describe,
  step: regionStep,
  moved,
};
