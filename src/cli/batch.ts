// One command over one file, several, or folders of them.
import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import type { Container } from '../audio/file-types';
import { InputError } from '../core/errors';
import type { Job } from '../core/job';
import { inOrder } from '../core/parallel';
import { causeOf } from '../node/failure';
import { isFolder, namesFolder, pairsOf, type FilePair } from './batch-plan';
import { fileChoices, withOutputOptions } from './file-options';
import { checkAudioOutput, openInput, PIPE, protectInput, type Input } from './files';
import { poolOption } from './options';
import { progressJob } from './progress';
import { printJson, say } from './terminal';

export interface BatchOptions {
  readonly output: string;
  readonly fileType?: Container;
  readonly skipExisting?: boolean;
  readonly jobs?: string;
  readonly json?: boolean;
}

/** What a command does to each file. The result goes into the `--json` report as it is. */
export interface FileWork<Result extends { readonly status: string }> {
  /** Shown with the progress, such as "Repairing". */
  readonly doing: string;
  /** Says nothing about a single file that went well. */
  readonly isQuiet?: boolean;
  run(input: Input, output: string, job: Job): Promise<Result>;
  /** Follows the file's name on the terminal. */
  inWords(result: Result): string;
}

/** While one file is read or written, another keeps the threads busy. */
const FILES_AT_ONCE = 2;

export function withBatchOptions(command: Command): Command {
  command
    .argument('<inputs...>', 'audio files, folders of them, or - for a pipe')
    .requiredOption(
      '-o, --output <path>',
      'an audio file, or - for a pipe; for several inputs, a folder',
    )
    .option('--skip-existing', 'leave out inputs whose output is already there')
    .option('--jobs <count>', 'threads to use (default: one a core)')
    .option('--json', 'print a report on each file');
  return withOutputOptions(command);
}

/** A file that fails does not stop the others. Outputs appear whole, so one that exists is finished. */
export async function runBatch<Result extends { readonly status: string }>(
  inputs: readonly string[],
  options: BatchOptions,
  work: FileWork<Result>,
): Promise<void> {
  const { output } = options;
  const pool = poolOption(options.jobs);
  const isOneFile = inputs.length === 1 && !isFolder(inputs[0]);
  const isToFolder = output !== PIPE && (!isOneFile || namesFolder(output));
  if (output === PIPE && (!isOneFile || options.json))
    throw new InputError(
      'A pipe takes the sound of one input, and no --json. Name a file or a folder.',
    );
  if (isToFolder && inputs.includes(PIPE))
    throw new InputError(
      'Piped sound has no name to take into a folder. Give it alone, and name a file to write.',
    );
  const pairs = isToFolder
    ? pairsOf(inputs, output, options.fileType)
    : [{ input: inputs[0], output }];
  for (const { input } of pairs) protectInput(input);
  if (isToFolder) mkdirSync(output, { recursive: true });

  async function attempt(pair: FilePair): Promise<[{ status: string; error?: string }, string]> {
    try {
      if (isToFolder) mkdirSync(dirname(pair.output), { recursive: true });
      checkAudioOutput(pair.output);
      if (options.skipExisting && existsSync(pair.output))
        return [{ ...pair, status: 'skipped' }, `skipped, since ${pair.output} exists`];
      const job = { ...progressJob(`${work.doing} ${basename(pair.input)}`), pool };
      const result = await work.run(
        await openInput(pair.input, { ...fileChoices(), pool }),
        pair.output,
        job,
      );
      return [{ ...pair, ...result }, work.inWords(result)];
    } catch (failure) {
      if (isOneFile) throw failure;
      const error = causeOf(failure).replace(`${pair.input}: `, '');
      return [{ ...pair, status: 'failed', error }, `failed: ${error}`];
    }
  }

  const files = [];
  for await (const [outcome, words] of inOrder(
    pairs,
    Math.min(pool.size, FILES_AT_ONCE),
    attempt,
  )) {
    const { input } = pairs[files.length];
    files.push(outcome);
    if (isOneFile && work.isQuiet && outcome.status !== 'skipped') continue;
    say(`${isOneFile ? '' : `[${files.length}/${pairs.length}] `}${input}: ${words}`);
  }
  printReports(files, options);
}

/** Ends a run over several files. If any failed, the command does. */
export function printReports(
  files: readonly { status: string }[],
  { json }: Pick<BatchOptions, 'json'>,
): void {
  if (json) printJson({ files });
  const failures = files.filter(({ status }) => status === 'failed').length;
  if (failures === 0) return;
  say(`burin: ${failures} of ${files.length} files failed.`);
  process.exitCode = 1;
}
