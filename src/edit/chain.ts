// Commands one after another, each decided anew for the sound that reaches it.
import type { Recording } from '../audio/recording';
import { InputError } from '../core/errors';
import { stepOf, type Job } from '../core/job';
import type { ChainLine } from '../flow/chain-text';
import { flagOf } from '../flow/settings';
import { processNamed } from '../processes/registry';
import { checkChainFits, failureOn } from './chain-check';
import { describeOperation, type ProcessOperation } from './operation';
import { reportOn } from './process-operation';
import { draftOf } from './process-options';
import type { Editing } from './replay';

export interface StepReport {
  readonly step: string;
  /** What was found and done, in sentences. */
  readonly report: readonly string[];
}

/** Gives the sound of a file that a setting names. */
export type OpenNamed = (name: string) => Promise<Recording>;

async function filesOf(
  { name, settings }: ProcessOperation,
  open: OpenNamed,
): Promise<Record<string, Recording>> {
  const files: Record<string, Recording> = {};
  for (const [key, { type }] of Object.entries(processNamed(name).parameters)) {
    if (type === 'file' && settings[key]) files[key] = await open(String(settings[key]));
  }
  return files;
}

async function decideLine(
  input: Editing,
  line: ChainLine,
  open: OpenNamed,
  job: Job,
): Promise<ProcessOperation> {
  try {
    const draft = draftOf(line, input.stage.shape);
    return await input.decide(draft, await filesOf(draft, open), job);
  } catch (error) {
    throw error instanceof InputError ? failureOn(line, error) : error;
  }
}

/** The files that the lines' settings name. */
export function filesNamedIn(lines: readonly ChainLine[]): string[] {
  const names = lines.flatMap(({ name, options }) =>
    Object.entries(processNamed(name).parameters).map(
      ([key, parameter]) => parameter.type === 'file' && options[flagOf(key, parameter)],
    ),
  );
  return [...new Set(names.filter((name) => typeof name === 'string'))];
}

/** The job covers the deciding. The result is rendered as it is read. */
export async function runChain(
  start: Editing,
  lines: readonly ChainLine[],
  open: OpenNamed,
  job: Job,
): Promise<{ result: Editing; steps: StepReport[] }> {
  checkChainFits(lines, start.stage.shape);
  let result = start;
  const steps: StepReport[] = [];
  for (const [index, line] of lines.entries()) {
    const { shape } = result.stage;
    const share = stepOf(job, index / lines.length, (index + 1) / lines.length);
    const operation = await decideLine(result, line, open, share);
    result = result.after([operation]);
    steps.push({ step: describeOperation(operation), report: reportOn(operation, shape) });
  }
  return { result, steps };
}

/** About how much of the time goes to deciding, and not to rendering and writing. */
export function decidingShare(lines: readonly ChainLine[]): number {
  return lines.some(({ name }) => processNamed(name).findings) ? 0.3 : 0;
}

export function sentencesOf(steps: readonly StepReport[]): string[] {
  return steps.flatMap(({ step, report }) => [`${step}.`, ...report]);
}

export function stepsInWords(steps: readonly StepReport[]): string {
  return sentencesOf(steps).join(' ');
}
