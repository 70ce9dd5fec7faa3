import { basename } from 'node:path';
import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { counted } from '../../core/words';
import { restore, type Restored } from '../../diagnosis/restore';
import { Editing } from '../../edit/replay';
import { causeOf } from '../../node/failure';
import { temporarySpill } from '../../node/file-sink';
import { printReports, runBatch } from '../batch';
import { filesIn, isFolder } from '../batch-plan';
import { openInput, PIPE } from '../files';
import { poolOption } from '../options';
import { progressJob } from '../progress';
import { printable, say, showStatus } from '../terminal';
import { resultWriter, type ProcessCommandOptions } from './run';

export interface RestoreCommandOptions extends Omit<ProcessCommandOptions, 'output'> {
  readonly output?: string;
  readonly dryRun?: boolean;
}

const EXAMINING_SHARE = 0.6;

/** Each step is read by the examinations that follow it, so its blocks are worth keeping on disk. */
function restoreWithSpill(recording: Recording, job: Job): Promise<Restored> {
  return restore(Editing.of(recording, { ...job, spill: temporarySpill() }).recording, job);
}

/** To stdout, so that it can be kept as a file, unless the sound or a report goes there. */
function printChain(
  input: string,
  chain: string,
  { json, output, dryRun }: RestoreCommandOptions,
): void {
  if (json) return;
  const lines = [`# ${input}`, ...chain.trimEnd().split('\n')];
  if (output === PIPE && !dryRun) return lines.forEach(say);
  showStatus('');
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

async function examineOnly(
  inputs: readonly string[],
  options: RestoreCommandOptions,
): Promise<void> {
  const pool = poolOption(options.jobs);
  const files = [];
  for (const input of filesIn(inputs)) {
    try {
      const job = { ...progressJob(`Examining ${basename(input)}`), pool };
      const { faults, chain } = await restoreWithSpill((await openInput(input)).recording, job);
      printChain(input, chain, options);
      files.push({ input, status: 'examined', faults, chain });
    } catch (failure) {
      if (inputs.length === 1 && !isFolder(inputs[0])) throw failure;
      const error = causeOf(failure).replace(`${input}: `, '');
      say(`${input}: failed: ${error}`);
      files.push({ input, status: 'failed', error });
    }
  }
  printReports(files, options);
}

export function runRestore(
  inputs: readonly string[],
  options: RestoreCommandOptions,
): Promise<void> {
  const { output, dryRun } = options;
  if (dryRun) return examineOnly(inputs, options);
  if (output === undefined)
    throw new InputError('Give -o for the result, or --dry-run to write nothing.');
  const writing = { ...options, output };
  return runBatch(inputs, writing, {
    doing: 'Restoring',
    async run(input, path, job) {
      const write = resultWriter(inputs, writing, input, path);
      const restored = await restoreWithSpill(input.recording, stepOf(job, 0, EXAMINING_SHARE));
      const { faults, chain } = restored;
      printChain(input.path, chain, options);
      const clippedSamples = await write(restored, stepOf(job, EXAMINING_SHARE, 1));
      return { status: 'done', faults, chain, clippedSamples };
    },
    inWords: ({ faults }) =>
      faults.length > 0 ? `restored in ${counted(faults.length, 'step')}` : 'written unchanged',
  });
}
