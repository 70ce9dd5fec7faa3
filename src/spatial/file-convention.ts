import type { ChannelLayout } from '../audio/audio-file';
import { conventionsFor, type Convention } from './conventions';

const TAGS = { ambix: 'ambix', fuma: 'fuma', n3d: 'acn-n3d' } as const;

/** The convention that a file says it is in, if it says one and holds a full sphere. */
export function statedConvention(file: {
  layout: ChannelLayout;
  channelCount: number;
}): Convention | undefined {
  return conventionsFor(file.channelCount).find(
    (convention) => TAGS[convention] === file.layout.ambisonic,
  );
}

/** What to write in a file so that it says its convention. */
export function layoutStating(convention: Convention): ChannelLayout {
  return { ambisonic: TAGS[convention] };
}
