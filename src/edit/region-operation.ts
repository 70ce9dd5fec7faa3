// The operations that act on a region, as they are stored, checked and named.
import * as v from 'valibot';
import type { OperationKind } from '../audio/operation-kind';
import { wholeSpan, type RecordingShape } from '../audio/recording';
import { InputError } from '../core/errors';
import { parseDb } from '../core/quantities';
import { between, wholeBetween } from '../core/schemas';
import { widened, type Span } from '../core/span';
import { SURROUNDINGS_SECONDS } from '../restore/heal/estimate';
import { EDIT_SIZES, type Resolution } from '../transform/filter';
import { checkRegion, MOST_SAMPLES, regionBounds, regionSchema, type Region } from './region';

const LEAST_GAIN_DB = -200;
const MOST_GAIN_DB = 60;

export function parseGainDb(text: string): number {
  const gainDb = parseDb(text);
  if (gainDb >= LEAST_GAIN_DB && gainDb <= MOST_GAIN_DB) return gainDb;
  throw new InputError(`A gain is from ${LEAST_GAIN_DB} to ${MOST_GAIN_DB} dB, not ${gainDb}.`);
}

/** What is done to a region. */
export type Action =
  | { readonly kind: 'gain'; readonly gainDb: number }
  /** `strength` is the share of the amplitude that goes, and 1 by default. */
  | { readonly kind: 'erase'; readonly strength?: number }
  /** Silences the rest of the region's channels, from end to end. */
  | { readonly kind: 'keep' }
  | { readonly kind: 'heal' }
  | { readonly kind: 'phase'; readonly degrees: number }
  /** The region's content replaces that of the same region, moved in time. */
  | { readonly kind: 'paste'; readonly offsetSamples: number };

export type RegionOperation = Action & Resolution & { readonly region: Region };

const common = {
  region: regionSchema,
  size: v.picklist(EDIT_SIZES),
  lambda: v.pipe(v.number(), v.minValue(0), v.ltValue(1)),
};

const schema = v.variant('kind', [
  v.strictObject({
    kind: v.literal('gain'),
    gainDb: between(LEAST_GAIN_DB, MOST_GAIN_DB),
    ...common,
  }),
  v.strictObject({ kind: v.literal('erase'), strength: v.optional(between(0, 1)), ...common }),
  v.strictObject({ kind: v.literal('keep'), ...common }),
  v.strictObject({ kind: v.literal('heal'), ...common }),
  v.strictObject({ kind: v.literal('phase'), degrees: between(-360, 360), ...common }),
  v.strictObject({
    kind: v.literal('paste'),
    offsetSamples: wholeBetween(-MOST_SAMPLES, MOST_SAMPLES),
    ...common,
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

function reach(operation: RegionOperation, recording: RecordingShape): Span {
  const bounds = regionBounds(operation.region, recording) ?? { startSample: 0, endSample: 0 };
  const read = widened(bounds, operation.size / 2);
  switch (operation.kind) {
    case 'keep':
      return wholeSpan(recording);
    case 'heal':
      return widened(bounds, Math.ceil(SURROUNDINGS_SECONDS * recording.sampleRate));
    case 'paste':
      return {
        startSample: read.startSample + Math.min(0, operation.offsetSamples),
        endSample: read.endSample + Math.max(0, operation.offsetSamples),
      };
    default:
      return read;
  }
}

export const ACTION_KINDS = schema.options.map(({ entries }) => entries.kind.literal);

/** Their patches need a filter, and come from `regionPatches`. */
export const regionKind: Omit<OperationKind<RegionOperation>, 'patches'> = {
  schema,
  check,
  describe,
  reach,
};
