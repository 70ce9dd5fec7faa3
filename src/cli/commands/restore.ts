import type { Command } from 'commander';
import { withBatchOptions } from '../batch';
import { formatOption } from '../options';
import type { RestoreCommandOptions } from '../processes/run-restore';

export function register(program: Command): void {
  const command = withBatchOptions(program.command('restore'))
    .description('find what is wrong with a recording, print the chain that cures it, and run it')
    .option('--dry-run', 'only print the chain, and write nothing')
    .option('--removed <path>', 'also write what was taken out; for several inputs, a folder')
    .addOption(formatOption())
    .action(async (inputs: string[], options: RestoreCommandOptions) => {
      const { runRestore } = await import('../processes/run-restore');
      await runRestore(inputs, options);
    });
  command.options.find((option) => option.name() === 'output')?.makeOptionMandatory(false);
}
