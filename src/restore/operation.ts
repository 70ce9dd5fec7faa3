import * as v from 'valibot';
import type { RecordingShape } from '../audio/recording';
import { mappedSpan, shiftOf } from '../audio/time-map';
import { InputError } from '../core/errors';
import { lengthOf, shifted } from '../core/span';
import { rigidShift, soundGone, type Move, type OperationKind } from '../flow/operation-kind';
import { checkRate } from './excerpt';
import { burstOf, byTime, countInWords, countKinds, type Defect } from './defect';
import { LONGEST_DROPOUT_SECONDS } from './dropouts';
import { repairStep, type RepairSettings } from './repair';
import { knotSpacing, MOST_KNOTS } from './tail/knots';

/** An event that is `off` is remembered, and left as it is. */
export type RepairEvent = Defect & { readonly off?: boolean };

/** Holds each event's span and each tail's shape, so that replaying it detects nothing anew. */
export interface RepairOperation extends RepairSettings {
  readonly kind: 'repair';
  readonly events: readonly RepairEvent[];
}

export function repairOperation(events: readonly RepairEvent[]): RepairOperation {
  return { kind: 'repair', events, roomTone: true, refineCrowds: true };
}

function eventsOn({ events }: RepairOperation): Defect[] {
  return events.filter(({ off }) => !off);
}

export const MOST_EVENTS = 2_000_000;
const LONGEST_BURST_SECONDS = 0.03;

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const finite = v.pipe(v.number(), v.finite());
const placed = {
  channel: index,
  startSample: index,
  endSample: index,
  strength: finite,
  recurrence: v.optional(v.object({ group: index, rpm: finite })),
  template: v.optional(v.string()),
  off: v.optional(v.boolean()),
};
const knot = v.pipe(finite, v.minValue(-1e12), v.maxValue(1e12));
const tail = v.object({
  startSample: index,
  knots: v.pipe(v.array(knot), v.maxLength(MOST_KNOTS + 1)),
});
export const defectSchema = v.variant('kind', [
  v.object({
    kind: v.literal('click'),
    ...placed,
    mouth: v.optional(v.boolean()),
    waveform: v.optional(v.array(knot)),
  }),
  v.object({ kind: v.literal('dropout'), ...placed }),
  v.object({ kind: v.literal('pulse'), ...placed, burstEndSample: index, tail }),
]);

function faultOf(
  defect: Defect,
  earliestSample: number,
  recording: RecordingShape,
): string | undefined {
  const { sampleRate, channelCount, frameCount } = recording;
  const { startSample, endSample } = burstOf(defect);
  if (defect.channel >= channelCount)
    return `is on channel ${defect.channel + 1}, which the recording lacks`;
  if (defect.endSample > frameCount) return 'runs past the end of the recording';
  if (endSample <= startSample || endSample > defect.endSample) return 'ends before it starts';
  const isDropout = defect.kind === 'dropout';
  const longest = (isDropout ? LONGEST_DROPOUT_SECONDS : LONGEST_BURST_SECONDS) * sampleRate;
  if (endSample - startSample > longest)
    return `is too long for a ${isDropout ? 'dropout' : 'click'}`;
  if (startSample < earliestSample) return 'overlaps the one before it';
  if (defect.kind === 'click' && defect.waveform && defect.waveform.length !== lengthOf(defect))
    return 'has a waveform that does not fit it';
  if (defect.kind !== 'pulse') return undefined;
  const tailLength = defect.endSample - defect.tail.startSample;
  const fits =
    defect.tail.startSample >= startSample &&
    tailLength <= (MOST_KNOTS + 1) * knotSpacing(sampleRate);
  return fits ? undefined : 'has a tail that does not fit it';
}

function movedDefect(defect: Defect, move: Move): Defect {
  const shift = rigidShift(move, defect);
  const moved = { ...defect, ...shifted(defect, shift) };
  if (moved.kind !== 'pulse') return moved;
  const tail = { ...moved.tail, startSample: moved.tail.startSample + shift };
  return { ...moved, burstEndSample: moved.burstEndSample + shift, tail };
}

/** Where an event lies after a move, if it is kept whole. */
export function defectAfter(defect: Defect, move: Move | undefined): Defect | undefined {
  if (!move) return defect;
  const isWhole =
    move.from.sampleRate === move.to.sampleRate && shiftOf(move.map, defect) !== undefined;
  return isWhole ? movedDefect(defect, move) : undefined;
}

export const repairKind: OperationKind<RepairOperation> = {
  schema: v.object({
    kind: v.literal('repair'),
    events: v.pipe(v.array(defectSchema), v.minLength(1), v.maxLength(MOST_EVENTS)),
    roomTone: v.optional(v.boolean()),
    refineCrowds: v.optional(v.boolean()),
  }),
  check({ events }, recording) {
    checkRate(recording);
    const burstEnds = new Map<number, number>();
    for (const defect of events.toSorted(byTime)) {
      const fault = faultOf(defect, burstEnds.get(defect.channel) ?? 0, recording);
      if (fault)
        throw new InputError(
          `The repair at sample ${defect.startSample} ${fault}. Find the clicks again.`,
        );
      burstEnds.set(defect.channel, burstOf(defect).endSample);
    }
  },
  describe: (operation) => `Repair ${countInWords(countKinds(eventsOn(operation)))}`,
  step: (operation, recording) => repairStep(eventsOn(operation), recording, operation),
  moved(operation, move) {
    const kept = operation.events.filter((defect) => mappedSpan(move.map, defect));
    if (kept.length === 0) throw soundGone();
    return { ...operation, events: kept.map((defect) => movedDefect(defect, move)) };
  },
};
