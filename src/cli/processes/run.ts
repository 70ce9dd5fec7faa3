import { mkdirSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { SampleFormat } from '../../audio/pcm/formats';
import { differenceOf, type Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { stepOf } from '../../core/job';
import { decidingShare, runChain, stepsInWords } from '../../edit/chain';
import { Editing } from '../../edit/replay';
import type { ChainLine } from '../../flow/chain-text';
import { temporarySpill } from '../../node/file-sink';
import { runBatch, type BatchOptions } from '../batch';
import { isFolder } from '../batch-plan';
import { checkAudioOutput, openInput, writeOutput } from '../files';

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
  const isOneFile = inputs.length === 1 && !isFolder(inputs[0]);
  const share = decidingShare(lines);
  return runBatch(inputs, options, {
    doing,
    async run({ file, recording }, output, job) {
      const removed = removedPath(options, output, isOneFile);
      const isReadAgain = removed !== undefined || lines.length > 1;
      const start = Editing.of(recording, {
        ...job,
        spill: isReadAgain ? temporarySpill() : undefined,
      });
      const { result, steps } = await runChain(start, lines, openNamed, stepOf(job, 0, share));
      const format = { source: file, sampleFormat: options.format };
      const { clippedSamples } = await writeOutput(output, result.recording, {
        ...format,
        job: stepOf(job, share, 1),
      });
      if (removed) await writeOutput(removed, differenceOf(recording, result.recording), format);
      return { status: 'done', steps, clippedSamples };
    },
    inWords: ({ steps }) => stepsInWords(steps),
  });
}
