import { FILE_TYPES } from '../../audio/file-types';
import { wholeSpan, type Recording } from '../../audio/recording';
import { BlobSink, type Sink } from '../../audio/sink';
import { writeAudio, type WriteOptions, type WriteReport } from '../../audio/write';
import { LimitError } from '../../core/errors';
import { lengthOf } from '../../core/span';
import { uniqueId } from '../unique-id';
import { privateFolder } from './private-files';

export type ExportFormat = Pick<
  WriteOptions,
  'container' | 'sampleFormat' | 'bitrate' | 'tags' | 'span'
>;

export interface WrittenFile extends WriteReport {
  readonly blob: Blob;
}

/** A browser holds blobs in its own memory for as long as it can, so longer files go to disk. */
const MOST_SAMPLES_IN_A_BLOB = 1 << 25;
const FOLDER = 'burin-exports';
const KEEP_MS = 60 * 60 * 1000;

/** Encodes a recording as a file that is ready to download, in bounded memory. */
export async function writeFile(recording: Recording, options: WriteOptions): Promise<WrittenFile> {
  const isLong =
    lengthOf(options.span ?? wholeSpan(recording)) * recording.channelCount >
    MOST_SAMPLES_IN_A_BLOB;
  const folder = isLong ? await privateFolder(FOLDER) : undefined;
  if (folder) return writeToDisk(folder, recording, options);
  const sink = new BlobSink();
  const report = await writeAudio(recording, sink, options);
  return { ...report, blob: sink.contents(FILE_TYPES[options.container].mediaType) };
}

/** A page cannot learn when a download has ended, so exported files are kept for an hour. */
export async function removeOldExports(): Promise<void> {
  const folder = await privateFolder(FOLDER);
  for await (const name of folder?.keys() ?? []) {
    // A file that another tab is still writing cannot be removed, and should not be.
    if (Date.now() - parseInt(name) > KEEP_MS) await folder?.removeEntry(name).catch(() => {});
  }
}

/** Only a worker may write like this. It is five times as fast as a writable stream. */
function sinkOf(file: FileSystemSyncAccessHandle): Sink {
  let at = 0;
  return {
    async write(bytes) {
      if (file.write(bytes, { at }) < bytes.length)
        throw new DOMException('', 'QuotaExceededError');
      at += bytes.length;
    },
    async seek(position) {
      at = position;
    },
  };
}

async function writeToDisk(
  folder: FileSystemDirectoryHandle,
  recording: Recording,
  options: WriteOptions,
): Promise<WrittenFile> {
  await removeOldExports();
  const name = `${Date.now()}-${uniqueId()}`;
  const handle = await folder.getFileHandle(name, { create: true });
  const file = await handle.createSyncAccessHandle();
  try {
    const report = await writeAudio(recording, sinkOf(file), options).finally(() => file.close());
    return { ...report, blob: await handle.getFile() };
  } catch (error) {
    await folder.removeEntry(name);
    if (!(error instanceof DOMException && error.name === 'QuotaExceededError')) throw error;
    throw new LimitError(
      'The browser has no room for a file this long. Free some disk space, or save the project and run "burin apply".',
    );
  }
}
