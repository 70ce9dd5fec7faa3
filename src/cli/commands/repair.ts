import type { Command } from 'commander';
import { withBatchOptions } from '../batch';
import { withDetectorOptions, type RepairCommandOptions } from '../restore/options';

export function register(program: Command): void {
  withBatchOptions(withDetectorOptions(program.command('repair')))
    .description('find clicks, long pulses and dropouts, and repair all but the doubtful ones')
    .action(async (inputs: string[], options: RepairCommandOptions) => {
      const { runRepair } = await import('../restore/run-repair');
      await runRepair(inputs, options);
    });
}
