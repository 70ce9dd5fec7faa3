import { InputError } from '../core/errors';
import type { Job } from '../core/job';
import type { AudioFile } from './audio-file';
import { codeAt, readBytes, type Bytes } from './bytes';
import { BlobSink, type Spool } from './sink';
import { openWav } from './wav/read';

export interface OpenOptions {
  /** Follows the decoding of a compressed file. Other files open at once. */
  readonly job?: Job;
  /** Where a compressed file is decoded to. By default, blobs. */
  readonly spool?: Spool;
}

/** Opens a file by its content, whatever its name. */
export async function openAudio(bytes: Bytes, options: OpenOptions = {}): Promise<AudioFile> {
  const { job = {}, spool = new BlobSink() } = options;
  if (bytes.size === 0) throw new InputError('The file is empty.');
  const head = codeAt(await readBytes(bytes, 0, 12), 0, 12);
  if (/^(RIFF|RIFX|RF64|BW64)....WAVE/s.test(head)) return openWav(bytes);
  if (head.startsWith('fLaC')) return (await import('./flac/read')).openFlac(bytes, { job, spool });
  throw new InputError('This is not an audio file that Burin knows.');
}
