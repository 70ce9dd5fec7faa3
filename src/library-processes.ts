// Every process as a function of the library.
import type { Recording } from './audio/recording';
import { InputError } from './core/errors';
import { checkpoint, type Job } from './core/job';
import { filesNamedIn, runChain, sentencesOf } from './edit/chain';
import { readChain } from './edit/chain-check';
import type { ProcessOperation } from './edit/operation';
import { reportOn } from './edit/process-operation';
import { Editing } from './edit/replay';
import type { Settings } from './flow/parameters';
import type { Process } from './flow/process';
import * as definitions from './processes/index';

/** By default all of the recording. A process that acts on every channel, or on all time, refuses them. */
export interface ProcessSelection {
  readonly startSample?: number;
  /** Exclusive. */
  readonly endSample?: number;
  /** Counted from 0. */
  readonly channels?: readonly number[];
}

/** The sound is computed as it is read. */
export interface Processed extends Recording {
  /** What was found and done, in sentences. */
  readonly report: readonly string[];
}

/** A setting that names a file on the command line is a recording here. */
type OptionsOf<Definition> = Definition extends { describe?(settings: infer Values): string }
  ? { readonly [Key in keyof Values]?: string extends Values[Key] ? Recording : Values[Key] }
  : never;

export type Processes = {
  readonly [Name in keyof typeof definitions]: (
    source: Recording,
    options?: OptionsOf<(typeof definitions)[Name]> & ProcessSelection,
    job?: Job,
  ) => Promise<Processed>;
};

async function run(
  { name, parameters }: Process,
  source: Recording,
  { startSample, endSample, channels, ...given }: Settings & ProcessSelection = {},
  job: Job = {},
): Promise<Processed> {
  const settings: Record<string, unknown> = {};
  const files: Record<string, Recording> = {};
  for (const [key, value] of Object.entries(given)) {
    const isFile = parameters[key]?.type === 'file' && value !== undefined;
    if (isFile) files[key] = value as Recording;
    settings[key] = isFile ? 'the given recording' : structuredClone(value);
  }
  const span = { startSample: startSample ?? 0, endSample: endSample ?? source.frameCount };
  const draft: ProcessOperation = {
    kind: 'process',
    name,
    settings,
    ...((startSample ?? endSample) !== undefined && { span }),
    ...(channels && { channels: [...channels] }),
  };
  checkpoint(job, 0);
  const editing = Editing.of(source, job);
  const operation = await editing.decide(draft, files, job);
  const { recording } = editing.after([operation]);
  checkpoint(job, 1);
  return Object.assign(recording, { report: reportOn(operation, source) });
}

export const processes = Object.fromEntries(
  Object.entries(definitions).map(([key, definition]) => [
    key,
    run.bind(null, definition as Process),
  ]),
) as Processes;

export interface ChainOptions {
  /** The sound of each file that the chain names, such as a noise print, by that name. */
  readonly files?: Readonly<Record<string, Recording>>;
}

/** Runs the text of a chain, as `burin run` does. A wrong line is refused before any work. */
export async function applyChain(
  source: Recording,
  chain: string | Uint8Array,
  { files = {} }: ChainOptions = {},
  job: Job = {},
): Promise<Processed> {
  const lines = readChain(chain);
  const missing = filesNamedIn(lines).find((name) => !Object.hasOwn(files, name));
  if (missing) throw new InputError(`The chain names ${missing}. Give its sound in "files".`);
  checkpoint(job, 0);
  const { result, steps } = await runChain(
    Editing.of(source, job),
    lines,
    async (name) => files[name],
    job,
  );
  checkpoint(job, 1);
  return Object.assign(result.recording, { report: sentencesOf(steps) });
}
