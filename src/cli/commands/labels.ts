import type { Command } from 'commander';
import { withSilenceOptions, type MarkerFlags } from '../tracks/options';

export function register(program: Command): void {
  withSilenceOptions(program.command('labels'))
    .description("list the markers, or the tracks that silences make, as Audacity's labels")
    .argument('<input>', 'audio file')
    .option('-o, --output <file>', 'write them to a file')
    .action(async (input: string, flags: MarkerFlags) => {
      const { printLabels } = await import('../tracks/markers');
      await printLabels(input, flags);
    });
}
