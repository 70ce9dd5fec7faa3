// The metadata blocks that Burin looks into: tags for the channel mask, and cue sheets for markers.
import type { ChannelLayout, Marker } from '../audio-file';
import { joined, littleEndian, textOf, viewOf, type ByteArray } from '../bytes';
import { MOST_CHUNKS } from '../limits';

export const BLOCK_TYPES = { streamInfo: 0, padding: 1, seekTable: 3, tags: 4, cueSheet: 5 };

const MASK_TAG = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK';

/** The start of each `NAME=value`, which is enough to know it by. */
export function tagsOf(body: Uint8Array): string[] {
  const view = viewOf(body);
  const tags: string[] = [];
  // The vendor's name and the count of tags come first.
  let at = body.length < 4 ? 0 : 8 + view.getUint32(0, true);
  while (at + 4 <= body.length && tags.length < MOST_CHUNKS) {
    const end = at + 4 + view.getUint32(at, true);
    tags.push(textOf(body.subarray(at + 4, Math.min(end, at + 64))));
    at = end;
  }
  return tags;
}

export function layoutOfTags(tags: readonly string[]): ChannelLayout | undefined {
  const tag = tags.find((candidate) => candidate.toUpperCase().startsWith(`${MASK_TAG}=`));
  return tag === undefined ? undefined : { mask: Number(tag.split('=')[1]) >>> 0 };
}

export function tagsBody({ mask }: ChannelLayout): ByteArray {
  const sized = (text: string): ByteArray =>
    joined([littleEndian(text.length, 4), new TextEncoder().encode(text)]);
  const tags = mask === undefined ? [] : [`${MASK_TAG}=0x${mask.toString(16).padStart(4, '0')}`];
  return joined([sized('Burin'), littleEndian(tags.length, 4), ...tags.map(sized)]);
}

/** The start of each track. The last entry is the lead-out, which is none. */
export function markersOfCueSheet(body: Uint8Array): Marker[] {
  const view = viewOf(body);
  const markers: Marker[] = [];
  for (let at = 396; at + 36 <= body.length; at += 36 + 12 * body[at + 35]) {
    markers.push({ sample: Number(view.getBigUint64(at)), label: `Track ${body[at + 8]}` });
  }
  return markers.slice(0, -1);
}
