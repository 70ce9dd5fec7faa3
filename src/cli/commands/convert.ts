import { Option, type Command } from 'commander';
import type { SampleFormat } from '../../audio/pcm/formats';
import { checkAudioOutput, openInput, writeOutput } from '../files';

interface ConvertOptions {
  readonly output: string;
  readonly format?: SampleFormat;
}

export function register(program: Command): void {
  const format = new Option('--format <format>', "sample format (default: the input's)");
  program
    .command('convert')
    .description('decode a file and write it as WAV or FLAC')
    .argument('<input>', 'audio file')
    .requiredOption('-o, --output <file>', 'a .wav or .flac file')
    .addOption(format.choices(['s16', 's24', 's32', 'f32']))
    .action(async (input: string, { output, format }: ConvertOptions) => {
      checkAudioOutput(output);
      const { file, recording } = await openInput(input);
      await writeOutput(output, recording, { source: file, sampleFormat: format });
    });
}
