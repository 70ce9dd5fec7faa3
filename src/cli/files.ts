// Files as commands use them, with progress and warnings on stderr.
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isatty } from 'node:tty';
import type { AudioFile } from '../audio/audio-file';
import { FILE_TYPES, type Container } from '../audio/file-types';
import { openAudio } from '../audio/open';
import { recordingOfFile } from '../audio/origin';
import type { Recording } from '../audio/recording';
import type { Sink } from '../audio/sink';
import { checkCoverSize, coverOf } from '../audio/tags/pictures';
import type { TagChanges } from '../audio/tags/tags';
import { writeAudio, type WriteReport } from '../audio/write';
import { InputError } from '../core/errors';
import type { Job } from '../core/job';
import { counted } from '../core/words';
import { checkOutput, writeAtomically } from '../node/atomic';
import { containerOf, openAudioFile, type WriteFileOptions } from '../node/audio-files';
import { concerning } from '../node/failure';
import { temporarySpool } from '../node/file-sink';
import { bytesOfStream, writeToStream } from '../node/pipes';
import { fileChoices, type FileChoices } from './file-options';
import { progressJob } from './progress';
import { warn } from './terminal';

export { checkOutput, protectInput, writeAtomically } from '../node/atomic';

export interface Input {
  readonly path: string;
  readonly file: AudioFile;
  readonly recording: Recording;
}

/** The name of standard input and standard output. */
export const PIPE = '-';

async function openPipe(job: Job, track?: number): Promise<AudioFile> {
  try {
    if (isatty(0)) throw new InputError('Nothing is piped in. Name a file.');
    return await openAudio(await bytesOfStream(process.stdin), {
      job,
      spool: temporarySpool(),
      track,
    });
  } catch (error) {
    throw concerning('Standard input', error);
  }
}

export async function openInput(
  path: string,
  choices: FileChoices & Pick<Job, 'pool'> = fileChoices(),
): Promise<Input> {
  const { track, pool, doubts = [] } = choices;
  const job = { ...progressJob(`Decoding ${basename(path)}`), ...(pool && { pool }) };
  const file = await (path === PIPE ? openPipe(job, track) : openAudioFile(path, job, { track }));
  for (const warning of file.warnings) warn(`${path}: ${warning}`);
  if (file.tracks && track === undefined)
    warn(`${path}: Choose another with --track. "burin info" lists them.`);
  for (const { typed, hz } of doubts.filter((doubt) => doubt.hz <= file.sampleRate / 2))
    warn(`${typed} is read as ${hz / 1000} Hz. For ${hz} Hz, type ${hz}.`);
  return { path, file, recording: recordingOfFile(file) };
}

function outputContainer(path: string): Container {
  const { fileType } = fileChoices();
  if (path === PIPE) return fileType ?? 'wav';
  const container = containerOf(path);
  if (fileType && fileType !== container)
    throw new InputError(`${path}: The name does not suit --file-type ${fileType}. Change one.`);
  return container;
}

/** Fails now, before any long work, if `writeOutput` could not write there. */
export function checkAudioOutput(path: string): void {
  outputContainer(path);
  if (path !== PIPE) checkOutput(path);
  else if (isatty(1))
    throw new InputError('A terminal cannot take sound. Pipe it on, or name a file.');
}

async function chosenTags(): Promise<TagChanges> {
  const { tags, cover } = fileChoices();
  if (!cover) return { ...tags, ...(cover === false && { cover: null }) };
  try {
    checkCoverSize((await stat(cover)).size);
    return { ...tags, cover: await coverOf(new Blob([await readFile(cover)])) };
  } catch (error) {
    throw concerning(cover, error);
  }
}

/** Writes the kind of file that the name says. Give `source` to keep its format and metadata. */
export async function writeOutput(
  path: string,
  recording: Recording,
  options: WriteFileOptions = {},
): Promise<WriteReport> {
  const { job = progressJob(`Writing ${basename(path)}`), bitrate = fileChoices().bitrate } =
    options;
  const container = outputContainer(path);
  const tags = { ...options.tags, ...(await chosenTags()) };
  const write = (sink: Sink): Promise<WriteReport> =>
    writeAudio(recording, sink, { ...options, container, bitrate, tags, job });
  const report = await (path === PIPE
    ? writeToStream(process.stdout, FILE_TYPES[container].seeks ?? false, write)
    : writeAtomically(path, write));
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
