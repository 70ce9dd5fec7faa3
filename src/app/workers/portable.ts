import { recordingOfFile, type AudioFile } from '../../audio/audio-file';
import { withOverlay, type Overlay } from '../../audio/overlay';
import type { Recording } from '../../audio/recording';

/** A document's sound as plain data, from which any worker can read it without the page's help. */
export interface PortableSound {
  /** Tells one opened file from another, as posting makes a new copy of `file` every time. */
  readonly fileId: string;
  readonly file: AudioFile;
  readonly overlay: Overlay;
}

/** The input of a worker's task that reads the document. */
export type WithSound<Fields> = Fields & { readonly sound: PortableSound };

let latest: PortableSound | undefined;

/** The same object for as long as the file is the same, so that its read cache is kept. */
export function fileOf(sound: PortableSound): AudioFile {
  if (latest?.fileId !== sound.fileId) latest = { ...sound, overlay: new Map() };
  return latest.file;
}

export function recordingFrom(sound: PortableSound): Recording {
  return withOverlay(recordingOfFile(fileOf(sound)), sound.overlay);
}
