import { overlaps, type Span } from '../core/span';
import { copyOverlap, shapeOf, type Patch, type Recording } from './recording';

const CHUNK_LENGTH = 16384;

/** Edited samples beyond this many in one edit go into blobs, which a browser can page to disk. */
const MOST_SAMPLES_IN_MEMORY = 1 << 22;

/** The stretch of one chunk of one channel that differs from the source. */
export interface EditedChunk extends Span {
  readonly channel: number;
  readonly samples: Float32Array | Blob;
}

/**
 * All that differs from a source. It is plain data that can be posted to a worker, and it never
 * changes: an edit makes a new overlay, which shares the chunks that the edit did not reach.
 */
export type Overlay = ReadonlyMap<number, EditedChunk>;

export const NO_EDITS: Overlay = new Map();

function chunkKey(channel: number, index: number): number {
  return index * 256 + channel;
}

function* chunkIndices({ startSample, endSample }: Span): Generator<number> {
  for (
    let index = Math.floor(startSample / CHUNK_LENGTH);
    index * CHUNK_LENGTH < endSample;
    index++
  )
    yield index;
}

/** The source as it sounds with the overlay on it. */
export function withOverlay(source: Recording, overlay: Overlay): Recording {
  return {
    ...shapeOf(source),
    async read(channel, startSample, length) {
      const samples = await source.read(channel, startSample, length);
      const span = { startSample, endSample: startSample + length };
      for (const index of chunkIndices(span)) {
        const chunk = overlay.get(chunkKey(channel, index));
        if (!chunk || !overlaps(chunk, span)) continue;
        const stored = chunk.samples;
        const edited =
          stored instanceof Blob ? new Float32Array(await stored.arrayBuffer()) : stored;
        copyOverlap(edited, chunk.startSample, samples, startSample);
      }
      return samples;
    },
  };
}

/** The chunks that a span touches: all that a worker needs to read the span, or to edit it. */
export function overlayWithin(overlay: Overlay, { startSample, endSample }: Span): Overlay {
  const firstKey = chunkKey(0, Math.floor(startSample / CHUNK_LENGTH));
  const endKey = chunkKey(0, Math.ceil(endSample / CHUNK_LENGTH));
  const within = new Map<number, EditedChunk>();
  overlay.forEach((chunk, key) => key >= firstKey && key < endKey && within.set(key, chunk));
  return within;
}

/** `overlay` with the chunks of `change` in place of its own. */
export function merged(overlay: Overlay, change: Overlay): Overlay {
  return new Map([...overlay, ...change]);
}

/** The chunks that must be merged into `overlay` for the patches to take effect, in their order. */
export async function changeFrom(
  source: Recording,
  overlay: Overlay,
  patches: AsyncIterable<Patch> | Iterable<Patch>,
): Promise<Overlay> {
  const change = new Map<number, EditedChunk>();
  const changed = withOverlay(withOverlay(source, overlay), change);
  let storedSamples = 0;
  for await (const patch of patches) {
    const { channel } = patch;
    const from = Math.max(0, patch.startSample);
    const to = Math.min(source.frameCount, patch.startSample + patch.samples.length);
    if (from >= to) continue;
    for (const index of chunkIndices({ startSample: from, endSample: to })) {
      const key = chunkKey(channel, index);
      const earlier = change.get(key) ?? overlay.get(key);
      const first = Math.max(from, index * CHUNK_LENGTH);
      const end = Math.min(to, (index + 1) * CHUNK_LENGTH);
      const startSample = Math.min(first, earlier?.startSample ?? first);
      const endSample = Math.max(end, earlier?.endSample ?? end);
      const length = endSample - startSample;
      const kept = length > end - first ? await changed.read(channel, startSample, length) : [];
      const samples = new Float32Array(length);
      samples.set(kept);
      copyOverlap(patch.samples, patch.startSample, samples, startSample);
      storedSamples += length;
      const stored = storedSamples > MOST_SAMPLES_IN_MEMORY ? new Blob([samples]) : samples;
      change.set(key, { channel, startSample, endSample, samples: stored });
    }
  }
  return change;
}

/** The chunks in which two overlays of one source may differ. */
export function differences(before: Overlay, after: Overlay): EditedChunk[] {
  const missingFrom = (other: Overlay, overlay: Overlay): EditedChunk[] =>
    [...overlay].filter(([key, chunk]) => other.get(key) !== chunk).map(([, chunk]) => chunk);
  return [...missingFrom(after, before), ...missingFrom(before, after)];
}
