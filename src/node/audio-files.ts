import { openSync, statSync } from 'node:fs';
import type { AudioFile } from '../audio/audio-file';
import { containerNamed, CONTAINERS, type Container } from '../audio/file-types';
import { openAudio, type OpenOptions } from '../audio/open';
import type { Recording } from '../audio/recording';
import { writeAudio, type WriteOptions, type WriteReport } from '../audio/write';
import { InputError } from '../core/errors';
import type { Job } from '../core/job';
import { concerning } from './failure';
import { protectInput, writeAtomically } from './atomic';
import { descriptorOf, fileBytes } from './file-bytes';
import { temporarySpool } from './file-sink';

export type WriteFileOptions = Omit<WriteOptions, 'container'>;

export type OpenFileOptions = Pick<OpenOptions, 'track'>;

export function containerOf(path: string): Container {
  const container = containerNamed(path);
  if (container) return container;
  const endings = CONTAINERS.map((one) => `.${one}`).join(', ');
  throw new InputError(
    `${path}: Burin does not write this kind of file. End the name with one of ${endings}.`,
  );
}

/** Opens a file on disk. A compressed one is decoded into the temporary folder. */
export async function openAudioFile(
  path: string,
  job?: Job,
  { track }: OpenFileOptions = {},
): Promise<AudioFile> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new InputError('This is a folder, not a file.');
    if (!stats.isFile())
      throw new InputError(
        'This is a pipe or a device. Save it to a file first, or pipe it to the input -.',
      );
    protectInput(path);
    const bytes = fileBytes(descriptorOf(openSync(path, 'r')), 0, stats.size);
    return await openAudio(bytes, { job, spool: temporarySpool(), track });
  } catch (error) {
    throw concerning(path, error);
  }
}

/** Writes the kind of file that the name says. It leaves no partial file and never replaces an input. */
export async function writeAudioFile(
  path: string,
  recording: Recording,
  options: WriteFileOptions = {},
): Promise<WriteReport> {
  const container = containerOf(path);
  return writeAtomically(path, (sink) => writeAudio(recording, sink, { ...options, container }));
}
