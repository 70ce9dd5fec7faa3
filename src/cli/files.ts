// Files as commands use them, with progress and warnings on stderr.
import { basename } from 'node:path';
import type { AudioFile } from '../audio/audio-file';
import { recordingOfFile } from '../audio/origin';
import type { Recording } from '../audio/recording';
import type { WriteReport } from '../audio/write';
import { counted } from '../core/words';
import { checkOutput, writeAtomically } from '../node/atomic';
import {
  containerOf,
  openAudioFile,
  writeAudioFile,
  type WriteFileOptions,
} from '../node/audio-files';
import { progressJob } from './progress';
import { warn } from './terminal';

export { checkOutput, protectInput, writeAtomically } from '../node/atomic';

export interface Input {
  readonly file: AudioFile;
  readonly recording: Recording;
}

export async function openInput(path: string): Promise<Input> {
  const file = await openAudioFile(path, progressJob(`Decoding ${basename(path)}`));
  for (const warning of file.warnings) warn(`${path}: ${warning}`);
  return { file, recording: recordingOfFile(file) };
}

/** Fails now, before any long work, if `writeOutput` could not write there. */
export function checkAudioOutput(path: string): void {
  containerOf(path);
  checkOutput(path);
}

/** Writes WAV or FLAC, as the name says. Give `source` to keep its format and metadata. */
export async function writeOutput(
  path: string,
  recording: Recording,
  options: WriteFileOptions = {},
): Promise<WriteReport> {
  const job = options.job ?? progressJob(`Writing ${basename(path)}`);
  const report = await writeAudioFile(path, recording, { ...options, job });
  for (const warning of report.warnings) warn(`${path}: ${warning}`);
  if (report.clippedSamples > 0) {
    const count = counted(report.clippedSamples, 'sample');
    warn(`${path}: ${count} clipped at full scale. Lower the level, or write 32-bit float WAV.`);
  }
  return report;
}

/** Writes any other file, such as a picture, an array or a report. */
export function writeBytes(path: string, contents: Uint8Array | string): Promise<void> {
  const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
  return writeAtomically(path, (sink) => sink.write(bytes as Uint8Array<ArrayBuffer>));
}
