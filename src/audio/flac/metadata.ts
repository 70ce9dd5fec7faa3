// The metadata blocks that Burin looks into: tags for the channel mask, and cue sheets for markers.
import type { ChannelLayout, Marker } from '../audio-file';
import { viewOf } from '../bytes';
import type { TagEntry } from '../tags/tags';

export const BLOCK_TYPES = {
  streamInfo: 0,
  padding: 1,
  application: 2,
  seekTable: 3,
  tags: 4,
  cueSheet: 5,
  picture: 6,
};

export const MASK_TAG = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK';

export function layoutOfComments(comments: readonly TagEntry[]): ChannelLayout | undefined {
  const comment = comments.find(([name]) => name.toUpperCase() === MASK_TAG);
  return comment && { mask: Number(comment[1]) >>> 0 };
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
