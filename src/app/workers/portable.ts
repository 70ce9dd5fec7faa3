// A document's sound as plain data. A worker reads the file itself, and asks the page for the rest.
import type { AudioFile } from '../../audio/audio-file';
import { recordingOfFile, withOrigin, type Lineage } from '../../audio/origin';
import { copyOverlap, type Recording, type RecordingShape } from '../../audio/recording';
import { firstEndingAfter, hullOf, intersection, lengthOf, type Span } from '../../core/span';
import { throughStep } from '../../flow/flow';
import type { PortableSound } from './portable-sound';
import { page, rethrow } from './serve';

export type { PortableSound, WithSound } from './portable-sound';

let latest: Pick<PortableSound, 'fileId' | 'file'> | undefined;

/** The same object for as long as the file is the same, so that its read cache is kept. */
export function fileOf({ fileId, file }: PortableSound): AudioFile {
  if (latest?.fileId !== fileId) latest = { fileId, file };
  return latest.file;
}

function changedIn({ changed }: Lineage, span: Span): Span | undefined {
  const first = firstEndingAfter(changed, span.startSample);
  const met = changed.slice(first, firstEndingAfter(changed, span.endSample) + 1);
  const parts = met.flatMap((one) => intersection(one, span) ?? []);
  return parts.length > 0 ? hullOf(parts) : undefined;
}

function editedFrom(
  source: Recording,
  id: number,
  shape: RecordingShape,
  lineage: Lineage,
): Recording {
  const unchanged = throughStep(source, { ...lineage, markers: undefined, shape });
  return {
    ...shape,
    async read(channel, startSample, length) {
      const changed = changedIn(lineage, { startSample, endSample: startSample + length });
      if (!changed) return unchanged.read(channel, startSample, length);
      const rendered = await page
        .read(id, channel, changed.startSample, lengthOf(changed))
        .catch(rethrow);
      if (rendered.length === length) return rendered;
      const samples = await unchanged.read(channel, startSample, length);
      copyOverlap(rendered, changed.startSample, samples, startSample);
      return samples;
    },
  };
}

export function recordingFrom(sound: PortableSound): Recording {
  const file = fileOf(sound);
  if (!sound.edits) return recordingOfFile(file);
  const { id, shape, lineage } = sound.edits;
  return withOrigin(editedFrom(recordingOfFile(file), id, shape, lineage), {
    source: file,
    lineage,
  });
}
