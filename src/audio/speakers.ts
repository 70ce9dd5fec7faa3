// Which loudspeaker each channel feeds.
import { range } from '../core/numbers';
import type { ChannelLayout } from './audio-file';
import { surroundLayout } from './codecs/channel-orders';

/** In the order of a channel mask's bits. */
const SPEAKERS = 'L R C LFE Lb Rb Lc Rc Cb Ls Rs T TL TC TR TLb TCb TRb'.split(' ');

export function speakersIn(mask: number): string[] {
  return SPEAKERS.filter((_, bit) => mask & (1 << bit));
}

export function maskOf(speakers: readonly string[]): number {
  return speakers.reduce((mask, speaker) => mask | (1 << SPEAKERS.indexOf(speaker)), 0);
}

/** Where a file does not say, it is taken to have the usual layout for so many channels. */
export function speakersOf(channelCount: number, { mask }: ChannelLayout): (string | undefined)[] {
  const speakers = speakersIn(mask || (surroundLayout(channelCount).mask ?? 0));
  return range(channelCount).map((channel) => speakers[channel]);
}
