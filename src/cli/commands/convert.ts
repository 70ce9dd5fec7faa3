import type { Command } from 'commander';
import type { SampleFormat } from '../../audio/pcm/formats';
import { runBatch, withBatchOptions, type BatchOptions } from '../batch';
import { writeOutput } from '../files';
import { formatOption } from '../options';

interface ConvertOptions extends BatchOptions {
  readonly format?: SampleFormat;
}

export function register(program: Command): void {
  withBatchOptions(program.command('convert'))
    .description('write a file as WAV, FLAC, AIFF, MP3, M4A, Ogg Vorbis or Opus')
    .addOption(formatOption())
    .action((inputs: string[], options: ConvertOptions) =>
      runBatch(inputs, options, {
        doing: 'Converting',
        isQuiet: true,
        async run({ file, recording }, output, job) {
          const how = { source: file, sampleFormat: options.format, job };
          return { status: 'done', ...(await writeOutput(output, recording, how)) };
        },
        inWords: () => 'done',
      }),
    );
}
