import type { Command } from 'commander';
import type { SampleFormat } from '../../audio/pcm/formats';
import { checkAudioOutput, openInput, writeOutput } from '../files';
import { formatOption } from '../options';

interface ConvertOptions {
  readonly output: string;
  readonly format?: SampleFormat;
}

export function register(program: Command): void {
  program
    .command('convert')
    .description('decode a file and write it as WAV or FLAC')
    .argument('<input>', 'audio file')
    .requiredOption('-o, --output <file>', 'a .wav or .flac file')
    .addOption(formatOption())
    .action(async (input: string, { output, format }: ConvertOptions) => {
      checkAudioOutput(output);
      const { file, recording } = await openInput(input);
      await writeOutput(output, recording, { source: file, sampleFormat: format });
    });
}
