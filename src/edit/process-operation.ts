// The operation that every process shares, as it is stored, checked, decided and moved.
import * as v from 'valibot';
import { shapeOf, wholeSpan, type Recording, type RecordingShape } from '../audio/recording';
import { mappedSample, mappedSpan } from '../audio/time-map';
import { InputError } from '../core/errors';
import type { Job } from '../core/job';
import { validated } from '../core/json';
import { range } from '../core/numbers';
import { wholeBetween } from '../core/schemas';
import { intersection, lengthOf, widened, type Span } from '../core/span';
import { soundGone, type Move, type OperationKind } from '../flow/operation-kind';
import type { Settings } from '../flow/parameters';
import type { Decision, Process, Question, Request } from '../flow/process';
import { settingsSchema, withDefaults } from '../flow/settings';
import type { Step } from '../flow/step';
import { findProcess, PROCESSES, processNamed } from '../processes/registry';
import { maskedStep, type Mask } from './masked-step';
import { checkRegion, MOST_SAMPLES, regionBounds } from './region';
import { regionAfter } from './region-move';
import { MASK_ENTRIES } from './region-operation';

export interface ProcessOperation {
  readonly kind: 'process';
  readonly name: string;
  readonly settings: Settings;
  /** Absent for the whole recording, however long an earlier cut makes it. */
  readonly span?: Span;
  /** Absent for all. */
  readonly channels?: readonly number[];
  /** A selection in time and frequency, in place of `span` and `channels`. */
  readonly mask?: Mask;
  /** Absent until the operation is decided, and where its process measures nothing. */
  readonly findings?: unknown;
}

const position = wholeBetween(0, MOST_SAMPLES);
const SELECTION = {
  span: v.optional(v.strictObject({ startSample: position, endSample: position })),
  channels: v.optional(v.pipe(v.array(wholeBetween(0, 255)), v.minLength(1), v.maxLength(256))),
  mask: v.optional(v.strictObject(MASK_ENTRIES)),
};
const SELECTION_OF_SCOPE: Record<Process['scope'], v.ObjectEntries> = {
  sound: SELECTION,
  span: { span: SELECTION.span },
  recording: {},
};

const nameSchema = v.looseObject({ name: v.picklist(PROCESSES.map(({ name }) => name)) });

function schemaOf(input: unknown): v.GenericSchema {
  const definition = v.is(nameSchema, input) && findProcess(input.name);
  if (!definition) return nameSchema;
  const entries: v.ObjectEntries = {
    kind: v.literal('process'),
    name: v.string(),
    settings: settingsSchema(definition.parameters),
    ...SELECTION_OF_SCOPE[definition.scope],
  };
  if (definition.findings) entries.findings = definition.findings.schema;
  return v.strictObject(entries);
}

/** The process runs a frame beyond a mask, so that its own edges lie outside. */
function maskedSpan({ region, size }: Mask, shape: RecordingShape): Span {
  const bounds = regionBounds(region, shape);
  const span = bounds && intersection(widened(bounds, size), wholeSpan(shape));
  if (!span) throw new InputError('The selection is empty, or lies outside the recording.');
  return { startSample: Math.floor(span.startSample), endSample: Math.ceil(span.endSample) };
}

export function decisionOf(operation: ProcessOperation, shape: RecordingShape): Decision {
  const { name, settings, mask, findings } = operation;
  const { span = wholeSpan(shape), channels = range(shape.channelCount) } = operation;
  return {
    settings: withDefaults(processNamed(name).parameters, settings),
    span: mask ? maskedSpan(mask, shape) : span,
    channels: mask?.region.channels ?? channels,
    shape: shapeOf(shape),
    findings,
  };
}

function checkSelection({ span, channels, shape }: Request): void {
  if (shape.frameCount === 0) throw new InputError('The recording has no samples.');
  if (lengthOf(span) <= 0 || span.endSample > shape.frameCount) {
    throw new InputError(
      `Samples ${span.startSample} to ${span.endSample} are not a span of the recording, which has ${shape.frameCount}.`,
    );
  }
  checkRegion({ channels, steps: [] }, shape);
  if (new Set(channels).size < channels.length) throw new InputError('A channel is named twice.');
}

function check(operation: ProcessOperation, shape: RecordingShape): void {
  if (operation.mask) checkRegion(operation.mask.region, shape);
  const decision = decisionOf(operation, shape);
  checkSelection(decision);
  processNamed(operation.name).check?.(decision);
}

function step(operation: ProcessOperation, shape: RecordingShape): Step {
  const whole = processNamed(operation.name).step(decisionOf(operation, shape));
  return operation.mask ? maskedStep(whole, operation.mask) : whole;
}

function moved(operation: ProcessOperation, move: Move): ProcessOperation {
  const { parameters } = processNamed(operation.name);
  const settings = Object.entries(operation.settings).map(([key, value]) => [
    key,
    parameters[key].type === 'position' ? mappedSample(move.map, Number(value)) : value,
  ]);
  const span = operation.span && mappedSpan(move.map, operation.span);
  if (operation.span && !span) throw soundGone();
  const { mask } = operation;
  return {
    ...operation,
    settings: Object.fromEntries(settings),
    ...(span && { span }),
    ...(mask && { mask: { ...mask, region: regionAfter(mask.region, move) } }),
  };
}

export const processKind: OperationKind<ProcessOperation> = {
  schema: v.lazy(schemaOf) as v.GenericSchema<unknown, ProcessOperation>,
  check,
  step,
  moved,
  describe({ name, settings }) {
    const { describe, parameters, title } = processNamed(name);
    return describe?.(withDefaults(parameters, settings)) ?? title;
  },
};

/** What deciding needs beside the sound. */
export type Surroundings = Pick<Question, 'layout' | 'markers' | 'files'>;

/** The operation with every setting stated and its findings made. Any that it had count as earlier. */
export async function decided(
  input: Recording,
  draft: ProcessOperation,
  surroundings: Surroundings,
  job: Job,
): Promise<ProcessOperation> {
  const { name, parameters, findings, scope } = processNamed(draft.name);
  const { findings: earlier, ...request } = decisionOf(draft, input);
  validated(settingsSchema(parameters), request.settings, `${name} setting`);
  if (scope !== 'sound' && (draft.channels ?? draft.mask))
    throw new InputError(`${name} acts on every channel.`);
  if (scope === 'recording' && draft.span)
    throw new InputError(`${name} acts on the whole recording.`);
  check(draft, input);
  const operation = { ...draft, name, settings: request.settings };
  if (!findings) return operation;
  const found = await findings.decide(input, { ...request, ...surroundings, earlier }, job);
  // Through JSON, so that it sounds now as it will from a project.
  return { ...operation, findings: JSON.parse(JSON.stringify(found ?? null)) };
}

/** What the process found and did, in sentences. */
export function reportOn(operation: ProcessOperation, shape: RecordingShape): readonly string[] {
  return processNamed(operation.name).report?.(decisionOf(operation, shape)) ?? [];
}
