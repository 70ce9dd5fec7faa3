import type { Command } from 'commander';
import { channelsOption, spanOption, type SpanOptions } from '../options';
import { openInput } from '../files';
import { progressJob } from '../progress';
import { printJson } from '../terminal';

interface MeasureFlags extends SpanOptions {
  readonly channel?: string;
  readonly json?: boolean;
}

async function measure(input: string, flags: MeasureFlags): Promise<void> {
  const { levelRows } = await import('../../levels/levels');
  const { measureLevels } = await import('../../levels/measure');
  const { recording } = await openInput(input);
  const place = {
    span: spanOption(flags, recording),
    channels: channelsOption(flags.channel, recording),
  };
  const levels = await measureLevels(recording, place, progressJob('Measuring'));
  // JSON has no −∞, so the level of silence prints as null.
  if (flags.json)
    printJson(
      Object.fromEntries(
        Object.entries(levels).map(([key, value]) => [key, Number(value.toFixed(2))]),
      ),
    );
  else
    process.stdout.write(
      levelRows(levels)
        .map(([name, value]) => `${name.padEnd(17)}${value}\n`)
        .join(''),
    );
}

export function register(program: Command): void {
  program
    .command('measure')
    .description('measure loudness and peaks by EBU R 128')
    .argument('<input>', 'audio file')
    .option('--from <time>', 'start (default: the beginning)')
    .option('--to <time>', 'end, exclusive (default: the end)')
    .option('--channel <numbers>', 'channels, from 1, such as 2 or 1,3 (default: all)')
    .option('--json', 'print JSON')
    .action(measure);
}
