import type { Command } from 'commander';
import { withDetectorOptions, type DetectCommandOptions } from '../restore/options';

export function register(program: Command): void {
  withDetectorOptions(program.command('detect'))
    .description('list the clicks, long pulses and dropouts of a recording')
    .argument('<input>', 'audio file')
    .option('--csv <file>', 'also write the events as CSV')
    .option('--labels <file>', 'also write them as Audacity labels')
    .option('--template-at <time>', 'also find what is like the click or pulse at this time')
    .option('--save-template <file>', 'keep that one as a file, for --template')
    .option('--jobs <count>', 'threads to use (default: one a core)')
    .option('--json', 'print them as JSON, in samples')
    .action(async (input: string, options: DetectCommandOptions) => {
      const { runDetect } = await import('../restore/run-detect');
      await runDetect(input, options);
    });
}
