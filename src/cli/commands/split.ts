import { Option, type Command } from 'commander';
import { withOutputOptions } from '../file-options';
import { formatOption } from '../options';
import { withSilenceOptions, type SplitFlags } from '../tracks/options';

export function register(program: Command): void {
  const command = program
    .command('split')
    .description('write one file a track, by default at the markers')
    .argument('<input>', 'audio file')
    .requiredOption('-o, --output <folder>', 'where the tracks go')
    .addOption(
      new Option('--at <times>', 'split at these, such as 3:10,7:42.5').conflicts([
        'labels',
        'silences',
      ]),
    )
    .addOption(
      new Option('--labels <file>', "split by one of Audacity's label files").conflicts('silences'),
    );
  withOutputOptions(withSilenceOptions(command))
    .addOption(formatOption())
    .option('--json', 'print the tracks as JSON')
    .action(async (input: string, flags: SplitFlags) => {
      const { split } = await import('../tracks/split');
      await split(input, flags);
    });
}
