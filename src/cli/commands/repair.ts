import type { Command } from 'commander';
import { THREAD_COMMAND, withDetectorOptions, type RepairCommandOptions } from '../restore/options';

export function register(program: Command): void {
  withDetectorOptions(program.command('repair'))
    .description('find clicks and long pulses, and repair all but the doubtful ones')
    .argument('<inputs...>', 'audio files, or folders of them')
    .requiredOption('-o, --output <path>', 'a .wav or .flac file; for several inputs, a folder')
    .option('--skip-existing', 'leave out inputs whose output is already there')
    .option('--json', 'print a report on each file')
    .action(async (inputs: string[], options: RepairCommandOptions) => {
      const { runRepair } = await import('../restore/run-repair');
      await runRepair(inputs, options);
    });
  program.command(THREAD_COMMAND, { hidden: true }).action(async () => {
    const { serveMainThread } = await import('../restore/worker');
    serveMainThread();
  });
}
