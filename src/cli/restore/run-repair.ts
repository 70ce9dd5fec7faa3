import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { range } from '../../core/numbers';
import { countInWords } from '../../restore/defect';
import { causeOf } from '../failure';
import { checkAudioOutput, openInput, protectInput } from '../files';
import { progressJob } from '../progress';
import { printJson, say } from '../terminal';
import { isFolder, tasksOf, type Task } from './batch';
import { detectorOption, type Detector, type RepairCommandOptions } from './options';
import { repairInput, type Counts } from './repair-file';
import { jobsOption, Threads, withCrew } from './threads';

type Outcome = Task &
  (({ status: 'repaired' } & Counts) | { status: 'skipped' } | { status: 'failed'; error: string });

function inWords(outcome: Outcome): string {
  const { input, output } = outcome;
  if (outcome.status === 'skipped') return `${input}: skipped, since ${output} exists`;
  if (outcome.status === 'failed') return `${input}: failed: ${outcome.error}`;
  const doubtful = outcome.doubtful > 0 ? `, and left ${outcome.doubtful} doubtful` : '';
  return `${input}: repaired ${countInWords(outcome)}${doubtful}`;
}

/** Outputs appear whole or not at all, so one that exists is finished. */
async function perform(
  task: Task,
  skipExisting: boolean | undefined,
  repair: () => Promise<Counts>,
): Promise<Outcome> {
  checkAudioOutput(task.output);
  if (skipExisting && existsSync(task.output)) return { ...task, status: 'skipped' };
  return { ...task, status: 'repaired', ...(await repair()) };
}

async function repairOne(
  task: Task,
  detector: Detector,
  options: RepairCommandOptions,
): Promise<Outcome> {
  const jobs = jobsOption(options.jobs);
  const outcome = await perform(task, options.skipExisting, async () => {
    const input = await openInput(task.input);
    const job = progressJob(`Repairing ${basename(task.input)}`);
    return withCrew(input.recording, jobs, (crew) =>
      repairInput(input, task.output, detector, crew, job),
    );
  });
  say(inWords(outcome));
  return outcome;
}

/** A file to each thread. One that fails does not stop the others. */
function repairMany(
  tasks: readonly Task[],
  detector: Detector,
  options: RepairCommandOptions,
): Promise<Outcome[]> {
  const jobs = jobsOption(options.jobs);
  const outcomes: Outcome[] = [];
  const waiting = tasks.entries();
  let done = 0;
  return Threads.during(jobs, async (threads) => {
    const lanes = range(jobs).map(async () => {
      for (const [index, task] of waiting) {
        try {
          mkdirSync(dirname(task.output), { recursive: true });
          outcomes[index] = await perform(task, options.skipExisting, () =>
            threads.call((work) => work.repairFile(task.input, task.output, detector)),
          );
        } catch (error) {
          outcomes[index] = {
            ...task,
            status: 'failed',
            error: causeOf(error).replace(`${task.input}: `, ''),
          };
        }
        say(`[${++done}/${tasks.length}] ${inWords(outcomes[index])}`);
      }
    });
    await Promise.all(lanes);
    return outcomes;
  });
}

export async function runRepair(
  inputs: readonly string[],
  options: RepairCommandOptions,
): Promise<void> {
  const { output } = options;
  const detector = detectorOption(options);
  const isBatch =
    inputs.length > 1 || isFolder(inputs[0]) || isFolder(output) || /[/\\]$/.test(output);
  const tasks = isBatch ? tasksOf(inputs, output) : [{ input: inputs[0], output }];
  for (const { input } of tasks) protectInput(input);
  if (isBatch) mkdirSync(output, { recursive: true });
  const isOneFile = inputs.length === 1 && tasks[0].input === inputs[0];
  const files = isOneFile
    ? [await repairOne(tasks[0], detector, options)]
    : await repairMany(tasks, detector, options);
  if (options.json) printJson({ files });
  const failures = files.filter(({ status }) => status === 'failed').length;
  if (failures === 0) return;
  say(`burin: ${failures} of ${files.length} files failed.`);
  process.exitCode = 1;
}
