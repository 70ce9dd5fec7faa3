// The page's side of a sound that is lent to workers.
import type { AudioFile } from '../../audio/audio-file';
import type { Lineage } from '../../audio/origin';
import { shapeOf, type Recording, type RecordingShape } from '../../audio/recording';

export interface PortableSound {
  /** Tells one opened file from another, as posting makes a new copy of `file` every time. */
  readonly fileId: string;
  readonly file: AudioFile;
  /** Absent for the file's own sound. The page renders what has changed, when asked by `id`. */
  readonly edits?: {
    readonly id: number;
    readonly shape: RecordingShape;
    readonly lineage: Lineage;
  };
}

/** The input of a worker's task that reads the document. */
export type WithSound<Fields> = Fields & { readonly sound: PortableSound };

const ids = new WeakMap<Recording, number>();
const lent = new Map<number, WeakRef<Recording>>();
const holders = new WeakMap<PortableSound, Recording>();
const forgotten = new FinalizationRegistry<number>((id) => lent.delete(id));
let lentCount = 0;

/** Workers can read the recording for as long as the page holds it, or the result. */
export function lend(source: PortableSound, recording: Recording, lineage: Lineage): PortableSound {
  const id = ids.get(recording) ?? lentCount++;
  if (!ids.has(recording)) {
    ids.set(recording, id);
    lent.set(id, new WeakRef(recording));
    forgotten.register(recording, id);
  }
  const sound = { ...source, edits: { id, shape: shapeOf(recording), lineage } };
  holders.set(sound, recording);
  return sound;
}

export function lentRecording(id: number): Recording {
  const recording = lent.get(id)?.deref();
  if (!recording) throw new DOMException('The sound is no longer wanted.', 'AbortError');
  return recording;
}
