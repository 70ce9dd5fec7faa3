// The project file, which docs/project-format.md describes.
import * as v from 'valibot';
import { shapeOf, type RecordingShape } from '../audio/recording';
import { BurinError, InputError, messageOf } from '../core/errors';
import { checkJsonSize, parseJson, validated, type JsonFile } from '../core/json';
import { formatTime } from '../core/quantities';
import { between, wholeBetween } from '../core/schemas';
import { checkOperation, operationSchema, operationStep, type Operation } from './operation';
import { MOST_SAMPLES } from './region';

const FORMAT = 'burin-project';
const VERSION = 2;

export const PROJECT_FILE: JsonFile = { noun: 'project', mostBytes: 64 * 2 ** 20 };

/** The recording that a project was made for. */
export interface ProjectSource {
  /** Only for messages: a recording may be renamed or converted without loss. */
  readonly name: string;
  readonly shape: RecordingShape;
  readonly fingerprint: string;
  /** Only a long recording has one. */
  readonly digest?: string;
  /** Which of the file's sound tracks, counted from 0, if it has several. */
  readonly track?: number;
}

export interface ProjectEntry {
  readonly operation: Operation;
  readonly enabled: boolean;
}

export interface Project {
  readonly source: ProjectSource;
  readonly entries: readonly ProjectEntry[];
  /** Entries that were jumped back over. They follow `entries`, and do not sound. */
  readonly undone?: readonly ProjectEntry[];
  /** Work in a panel that is not yet an edit, by the panel's id. Each panel checks its own. */
  readonly panels?: Readonly<Record<string, unknown>>;
}

const headerSchema = v.object({ format: v.literal(FORMAT), version: v.unknown() });

const hashSchema = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/, 'it must be 32 hex digits'));

const entriesSchema = v.array(v.strictObject({ operation: operationSchema, enabled: v.boolean() }));

/** Version 2 only adds to version 1, so one schema reads both. */
const projectSchema = v.strictObject({
  format: v.literal(FORMAT),
  version: v.picklist([1, VERSION]),
  source: v.strictObject({
    name: v.pipe(v.string(), v.maxLength(4096)),
    shape: v.strictObject({
      sampleRate: between(1, 1e7),
      channelCount: wholeBetween(1, 256),
      frameCount: wholeBetween(0, MOST_SAMPLES),
    }),
    fingerprint: hashSchema,
    digest: v.optional(hashSchema),
    track: v.optional(wholeBetween(0, 9999)),
  }),
  entries: entriesSchema,
  undone: v.optional(entriesSchema),
  panels: v.optional(v.record(v.string(), v.unknown())),
});

/** One operation a line, so that projects can be read and compared as text. */
function listed(entries: readonly ProjectEntry[]): string {
  const lines = entries.map(({ enabled, operation }) => JSON.stringify({ enabled, operation }));
  return `[${lines.map((line) => `\n    ${line}`).join(',')}\n  ]`;
}

export function serialiseProject({ source, entries, undone = [], panels = {} }: Project): string {
  const { name, shape, fingerprint, digest, track } = source;
  const fields = [
    `"format": "${FORMAT}"`,
    `"version": ${VERSION}`,
    `"source": ${JSON.stringify({ name, shape: shapeOf(shape), fingerprint, digest, track })}`,
    `"entries": ${listed(entries)}`,
    undone.length > 0 && `"undone": ${listed(undone)}`,
    Object.keys(panels).length > 0 && `"panels": ${JSON.stringify(panels)}`,
  ];
  const text = `{\n  ${fields.filter(Boolean).join(',\n  ')}\n}\n`;
  checkJsonSize(text.length, PROJECT_FILE);
  return text;
}

/** Reads a project and checks every operation against the recording that it describes. */
export function parseProject(content: Uint8Array | string): Project {
  const json = parseJson(content, PROJECT_FILE);
  if (!v.is(headerSchema, json)) {
    throw new InputError(`This is not a Burin project: it lacks "format": "${FORMAT}".`);
  }
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw new InputError(
      `The project is version ${json.version}, from a newer Burin. This one reads up to version ` +
        `${VERSION}. Update Burin to open it.`,
    );
  }
  const { source, entries, undone, panels } = validated(projectSchema, json, PROJECT_FILE.noun);
  let shape: RecordingShape = source.shape;
  [...entries, ...(undone ?? [])].forEach(({ operation, enabled }, index) => {
    try {
      checkOperation(operation, shape);
      if (enabled && operation.kind === 'process') ({ shape } = operationStep(operation, shape));
    } catch (error) {
      if (!(error instanceof BurinError)) throw error;
      throw new InputError(`The project's operation ${index + 1} is damaged. ${messageOf(error)}`);
    }
  });
  return { source, entries, ...(undone && { undone }), ...(panels && { panels }) };
}

function describeShape({ sampleRate, channelCount, frameCount }: RecordingShape): string {
  const channels = channelCount === 1 ? '1 channel' : `${channelCount} channels`;
  return `${formatTime(frameCount / sampleRate)}, ${frameCount} samples, ${sampleRate} Hz, ${channels}`;
}

/** Throws an `InputError` that says how they differ, unless the project was made for `source`. */
export function checkProjectSource(project: Project, source: ProjectSource): void {
  const [wanted, given] = [project.source.shape, source.shape].map(describeShape);
  const { fingerprint, digest } = project.source;
  const digestsDiffer = digest && source.digest && digest !== source.digest;
  if (wanted === given && fingerprint === source.fingerprint && !digestsDiffer) return;
  const difference =
    wanted === given
      ? 'has the same length but other samples, as an edited export would'
      : `is ${given}`;
  // Quoting keeps a name's control characters out of the message.
  const [wantedName, givenName] = [project.source.name, source.name].map((name) =>
    JSON.stringify(name),
  );
  throw new InputError(
    `The project is for another recording, ${wantedName} (${wanted}). ` +
      `${givenName} ${difference}. Open the project with its own recording.`,
  );
}

export function enabledOperations({ entries }: Project): Operation[] {
  return entries.filter(({ enabled }) => enabled).map(({ operation }) => operation);
}
