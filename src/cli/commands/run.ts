import type { Command } from 'commander';
import { withBatchOptions } from '../batch';
import { formatOption } from '../options';
import type { ChainCommandOptions } from '../processes/run-chain';

export function register(program: Command): void {
  withBatchOptions(program.command('run'))
    .description('run a chain of processes on each file')
    .requiredOption('--chain <file>', 'text with one process and its options a line')
    .addOption(formatOption())
    .action(async (inputs: string[], options: ChainCommandOptions) => {
      const { runChainFile } = await import('../processes/run-chain');
      await runChainFile(inputs, options);
    });
}
