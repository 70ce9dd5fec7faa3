import type { ChannelLayout } from '../../audio/audio-file';
import { maskOf, speakersIn, speakersOf } from '../../audio/speakers';
import { range } from '../../core/numbers';
import { sumOf } from '../../dsp/vectors';

/** Beside a front left or right. ITU-R BS.775 mixes the rest, such as the surrounds, in at −3 dB. */
const SHARES: Partial<Record<string, number>> = { L: 1, R: 1, C: Math.SQRT2, LFE: 0 };

/** Each channel's gain into mono. They sum to 1, so the mix cannot clip. Ambisonics has its W. */
export function monoGains(channelCount: number, layout: ChannelLayout): number[] {
  if (layout.ambisonic || channelCount === 1)
    return range(channelCount).map((at) => (at === 0 ? 1 : 0));
  const shares = speakersOf(channelCount, layout).map((name = 'L') => SHARES[name] ?? Math.SQRT1_2);
  return shares.map((share) => share / sumOf(shares));
}

/** A file can name its loudspeakers only in one order. Channels that change places feed the same ones. */
export function keptMask(
  kept: readonly number[],
  channelCount: number,
  { mask = 0 }: ChannelLayout,
): number {
  if (kept.length === channelCount) return mask;
  const speakers = speakersIn(mask);
  const canBeNamed = kept.every((old, at) => speakers[old] && (at === 0 || old > kept[at - 1]));
  return canBeNamed && kept.length > 2 ? maskOf(kept.map((old) => speakers[old])) : 0;
}
