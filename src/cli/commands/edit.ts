import { Option, type Command } from 'commander';
import type { RecordingShape } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { formatFrequency, parseFrequency, parseNumber } from '../../core/quantities';
import type { Action } from '../../edit/operation';
import type { Region } from '../../edit/region';
import { withOutputOptions } from '../file-options';
import { checkAudioOutput, openInput, writeOutput } from '../files';
import { channelsOption, spanOption, type SpanOptions } from '../options';
import { progressJob } from '../progress';

interface EditOptions extends SpanOptions {
  readonly output: string;
  readonly low?: string;
  readonly high?: string;
  readonly channel?: string;
  readonly gain?: string;
  readonly erase?: true;
  readonly heal?: true;
  readonly lambda?: string;
}

async function actionOption({ gain, erase, heal }: EditOptions): Promise<Action> {
  if (erase) return { kind: 'erase' };
  if (heal) return { kind: 'heal' };
  if (gain === undefined) throw new InputError('Say what to do: --gain DB, --erase or --heal.');
  const { parseGainDb } = await import('../../edit/region-operation');
  return { kind: 'gain', gainDb: parseGainDb(gain) };
}

function lambdaOption(text: string): number {
  const lambda = parseNumber(text);
  if (lambda >= 0 && lambda < 1) return lambda;
  throw new InputError(`--lambda takes a number from 0 to below 1, not "${text}".`);
}

function regionOption(options: EditOptions, recording: RecordingShape): Region {
  const { low = '0', high } = options;
  const nyquistHz = recording.sampleRate / 2;
  const lowHz = parseFrequency(low);
  const highHz = Math.min(nyquistHz, high === undefined ? Infinity : parseFrequency(high));
  if (lowHz >= nyquistHz) {
    throw new InputError(
      `--low ${low} is past the recording's top, ${formatFrequency(nyquistHz)}.`,
    );
  }
  if (highHz <= lowHz) throw new InputError(`--high ${high} is not above --low ${low}.`);
  const shape = { kind: 'box', ...spanOption(options, recording), lowHz, highHz } as const;
  return { channels: channelsOption(options.channel, recording), steps: [{ mode: 'add', shape }] };
}

async function edit(input: string, options: EditOptions): Promise<void> {
  const action = await actionOption(options);
  const lambda = options.lambda === undefined ? undefined : lambdaOption(options.lambda);
  checkAudioOutput(options.output);
  const { regionOperation } = await import('../../edit/operation');
  const { replay } = await import('../../edit/replay');
  const { file, recording } = await openInput(input);
  const operation = regionOperation(action, regionOption(options, recording), recording, lambda);
  const job = progressJob('Editing');
  await writeOutput(options.output, replay(recording, [operation], job), { source: file, job });
}

export function register(program: Command): void {
  withOutputOptions(program.command('edit'))
    .description('change, erase or heal a box in time and frequency')
    .argument('<input>', 'audio file')
    .requiredOption('-o, --output <file>', 'an audio file, of the kind that its name says')
    .option('--from <time>', 'start, as 1.5, 0:01.500 or 66150smp (default: the beginning)')
    .option('--to <time>', 'end, exclusive (default: the end)')
    .option('--low <hz>', 'lower edge, as 440, 2k or A4 (default: 0)')
    .option('--high <hz>', 'upper edge (default: half the sample rate)')
    .option('--channel <numbers>', 'channels, from 1, such as 2 or 1,3 (default: all)')
    .addOption(new Option('--gain <db>', 'change the level').conflicts(['erase', 'heal']))
    .addOption(new Option('--erase', 'remove what is there').conflicts('heal'))
    .option('--heal', 'rebuild it from its surroundings')
    .option('--lambda <x>', 'smoothing across frequency, 0 to below 1 (default: to suit the box)')
    .action(edit);
}
