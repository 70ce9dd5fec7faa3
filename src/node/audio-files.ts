import { openSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import type { AudioFile } from '../audio/audio-file';
import { openAudio } from '../audio/open';
import type { Recording } from '../audio/recording';
import { writeAudio, type WriteOptions, type WriteReport } from '../audio/write';
import { InputError } from '../core/errors';
import type { Job } from '../core/job';
import { concerning } from './failure';
import { protectInput, writeAtomically } from './atomic';
import { descriptorOf, fileBytes } from './file-bytes';
import { temporarySpool } from './file-sink';

export type WriteFileOptions = Omit<WriteOptions, 'container'>;

const CONTAINERS = new Map<string, WriteOptions['container']>([
  ...['.wav', '.wave', '.bwf', '.rf64', '.amb'].map((name) => [name, 'wav'] as const),
  ['.flac', 'flac'],
]);

export function containerOf(path: string): WriteOptions['container'] {
  const container = CONTAINERS.get(extname(path).toLowerCase());
  if (container) return container;
  throw new InputError(`${path}: Burin writes WAV and FLAC. End the name with .wav or .flac.`);
}

/** Opens a file on disk. A compressed one is decoded into the temporary folder. */
export async function openAudioFile(path: string, job?: Job): Promise<AudioFile> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new InputError('This is a folder, not a file.');
    if (!stats.isFile())
      throw new InputError('This is a pipe or a device. Save it to a file first.');
    protectInput(path);
    const bytes = fileBytes(descriptorOf(openSync(path, 'r')), 0, stats.size);
    return await openAudio(bytes, { job, spool: temporarySpool() });
  } catch (error) {
    throw concerning(path, error);
  }
}

/** Writes WAV or FLAC, as the name says. It leaves no partial file and never replaces an input. */
export async function writeAudioFile(
  path: string,
  recording: Recording,
  options: WriteFileOptions = {},
): Promise<WriteReport> {
  const container = containerOf(path);
  return writeAtomically(path, (sink) => writeAudio(recording, sink, { ...options, container }));
}
