import { mkdirSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { SampleFormat } from '../../audio/pcm/formats';
import { differenceOf, type Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { decidingShare, runChain, stepsInWords } from '../../edit/chain';
import { Editing } from '../../edit/replay';
import type { ChainLine } from '../../flow/chain-text';
import { temporarySpill } from '../../node/file-sink';
import { runBatch, type BatchOptions } from '../batch';
import { isFolder } from '../batch-plan';
import { checkAudioOutput, openInput, writeOutput, type Input } from '../files';

export interface ProcessCommandOptions extends BatchOptions {
  readonly removed?: string;
  readonly format?: SampleFormat;
}

/** In a folder, the removed part has the name of its output. */
function removedPath(
  { removed, output: outputs }: ProcessCommandOptions,
  output: string,
  isOneFile: boolean,
): string | undefined {
  if (removed === undefined) return undefined;
  const name = relative(output === outputs ? dirname(output) : outputs, output);
  const path = isOneFile && !isFolder(removed) ? removed : join(removed, name);
  if (resolve(path) === resolve(output))
    throw new InputError('--removed and -o name the same file.');
  if (path !== removed) mkdirSync(dirname(path), { recursive: true });
  checkAudioOutput(path);
  return path;
}

/** Checks the paths at once, and gives a function that writes a result and its removed part. That counts the clipped samples. */
export function resultWriter(
  inputs: readonly string[],
  options: ProcessCommandOptions,
  { file, recording }: Input,
  output: string,
): (result: Recording, job: Job) => Promise<number> {
  const removed = removedPath(options, output, inputs.length === 1 && !isFolder(inputs[0]));
  const format = { source: file, sampleFormat: options.format };
  return async (result, job) => {
    const { clippedSamples } = await writeOutput(output, result, { ...format, job });
    if (removed) await writeOutput(removed, differenceOf(recording, result), format);
    return clippedSamples;
  };
}

/** Runs commands, one after another, on each input. `doing` is shown with the progress. */
export function runLines(
  doing: string,
  lines: readonly ChainLine[],
  inputs: readonly string[],
  options: ProcessCommandOptions,
  opened: ReadonlyMap<string, Recording> = new Map(),
): Promise<void> {
  const openNamed = async (path: string): Promise<Recording> =>
    opened.get(path) ?? (await openInput(path, {})).recording;
  const share = decidingShare(lines);
  return runBatch(inputs, options, {
    doing,
    async run(input, output, job) {
      const write = resultWriter(inputs, options, input, output);
      const isReadAgain = options.removed !== undefined || lines.length > 1;
      const start = Editing.of(input.recording, {
        ...job,
        spill: isReadAgain ? temporarySpill() : undefined,
      });
      const { result, steps } = await runChain(start, lines, openNamed, stepOf(job, 0, share));
      const clippedSamples = await write(result.recording, stepOf(job, share, 1));
      return { status: 'done', steps, clippedSamples };
    },
    inWords: ({ steps }) => stepsInWords(steps),
  });
}
