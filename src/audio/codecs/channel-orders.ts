// Codecs order surround channels in their own ways. Burin keeps them all in WAV's order.
import type { ChannelLayout } from '../audio-file';

/** For each channel in WAV's order, its place in the codec's. */
export type ChannelOrder = readonly number[];

/** Vorbis and Opus: left, centre, right, the surrounds, and the LFE last. */
export const VORBIS_ORDERS: Readonly<Record<number, ChannelOrder | undefined>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

/** ALAC: the centre first, then pairs from front to back, and the LFE last. */
export const ALAC_ORDERS: Readonly<Record<number, ChannelOrder | undefined>> = {
  3: [1, 2, 0],
  4: [1, 2, 0, 3],
  5: [1, 2, 0, 3, 4],
  6: [1, 2, 0, 5, 3, 4],
  7: [1, 2, 0, 6, 3, 4, 5],
  8: [3, 4, 0, 7, 5, 6, 1, 2],
};

export function reordered<Channel>(channels: Channel[], order?: ChannelOrder): Channel[] {
  return order?.map((place) => channels[place]) ?? channels;
}

/** What FLAC, Vorbis and Opus take so many channels for. Four are as often Ambisonic as quad. */
export function surroundLayout(channelCount: number): ChannelLayout {
  const mask = { 3: 0x7, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f }[channelCount];
  return mask ? { mask } : {};
}
