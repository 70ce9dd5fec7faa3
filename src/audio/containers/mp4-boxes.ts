// What the demuxer does not hand out of an MP4 file's index: edit lists, and ALAC's header.
import { codeAt, readBytes, viewOf, type Bytes } from '../bytes';
import { damaged, MOST_CHUNKS } from '../limits';

const LARGEST_INDEX = 1 << 28;

/** A stretch of the track as it is played, in seconds. One without a start is silence. */
export interface Edit {
  readonly start?: number;
  readonly duration: number;
}

export interface EditList {
  readonly edits: readonly Edit[];
  /** Durations are whole multiples of this many seconds. */
  readonly tick: number;
}

/** The body of the `moov` box. */
export async function movieBox(bytes: Bytes): Promise<Uint8Array> {
  for (let position = 0; position + 16 <= bytes.size;) {
    const header = await readBytes(bytes, position, 16);
    const shortSize = viewOf(header).getUint32(0);
    const size = shortSize === 1 ? Number(viewOf(header).getBigUint64(8)) : shortSize || bytes.size;
    if (codeAt(header, 4) === 'moov')
      return (await readBytes(bytes, position, Math.min(size, LARGEST_INDEX))).subarray(
        shortSize === 1 ? 16 : 8,
      );
    position += Math.max(8, size);
  }
  throw damaged('it has no index');
}

/** The bodies of the boxes that a path of types leads to. */
function boxesIn(parent: Uint8Array, ...[type, ...deeper]: string[]): Uint8Array[] {
  const bodies = [];
  for (let at = 0, size; at + 8 <= parent.length; at += size) {
    size = Math.max(8, viewOf(parent).getUint32(at));
    if (codeAt(parent, at + 4) === type) bodies.push(parent.subarray(at + 8, at + size));
  }
  return deeper.length > 0 ? bodies.flatMap((body) => boxesIn(body, ...deeper)) : bodies;
}

/** A header's first number after its two dates: a track's own number, or ticks in a second. */
function headerNumber([header]: Uint8Array[]): number {
  return header?.length >= 24 ? viewOf(header).getUint32(header[0] === 1 ? 20 : 12) : NaN;
}

export function trackBox(movie: Uint8Array, id: number): Uint8Array {
  return boxesIn(movie, 'trak').find((box) => headerNumber(boxesIn(box, 'tkhd')) === id) ?? movie;
}

export function editListOf(movie: Uint8Array, id: number): EditList {
  const track = trackBox(movie, id);
  const tick = 1 / headerNumber(boxesIn(movie, 'mvhd'));
  const mediaRate = headerNumber(boxesIn(track, 'mdia', 'mdhd'));
  const [list = new Uint8Array()] = boxesIn(track, 'edts', 'elst');
  const view = viewOf(list);
  const size = list[0] === 1 ? 8 : 4;
  const numberAt = (at: number): number =>
    size === 8 ? Number(view.getBigInt64(at)) : view.getInt32(at);
  const edits: Edit[] = [];
  for (
    let at = 8;
    at + 2 * size + 4 <= list.length && edits.length < MOST_CHUNKS;
    at += 2 * size + 4
  ) {
    const duration = tick * (size === 8 ? numberAt(at) : view.getUint32(at));
    const start = numberAt(at + size) / mediaRate;
    edits.push(start < 0 ? { duration } : { start, duration });
  }
  const isUsable = edits.every(
    ({ start = 0, duration }) => Number.isFinite(start + duration) && duration >= 0,
  );
  return { edits: isUsable ? edits : [], tick };
}
