// How Ambisonic files order and scale their channels.
import { InputError } from '../core/errors';
import { range } from '../core/numbers';

export const CONVENTIONS = ['ambix', 'fuma', 'n3d'] as const;
export type Convention = (typeof CONVENTIONS)[number];

/** What a recording's channels are taken to be. `'none'` is any other multichannel sound. */
export type Layout = Convention | 'none';

export const CONVENTION_NAMES: Readonly<Record<Convention, string>> = {
  ambix: 'AmbiX',
  fuma: 'FuMa',
  n3d: 'N3D',
};

export const HIGHEST_ORDER = 7;

/** What one channel of a file holds: `gain` times the SN3D harmonic with this ACN index. */
export interface ChannelRole {
  readonly acn: number;
  readonly gain: number;
}

/** W, XYZ, RSTUV, KLMNOPQ. Each harmonic is scaled to peak at 1, and W lies 3 dB lower. */
const FUMA: readonly ChannelRole[] = [
  { acn: 0, gain: Math.SQRT1_2 },
  ...[3, 1, 2, 6].map((acn) => ({ acn, gain: 1 })),
  ...[7, 5, 8, 4].map((acn) => ({ acn, gain: 2 / Math.sqrt(3) })),
  { acn: 12, gain: 1 },
  ...[13, 11].map((acn) => ({ acn, gain: Math.sqrt(45 / 32) })),
  ...[14, 10].map((acn) => ({ acn, gain: 3 / Math.sqrt(5) })),
  ...[15, 9].map((acn) => ({ acn, gain: Math.sqrt(8 / 5) })),
];

/** The order of a full sphere with this many channels: 1 for 4, 2 for 9, and so on up to 7. */
export function ambisonicOrder(channelCount: number): number | undefined {
  const order = Math.sqrt(channelCount) - 1;
  return Number.isInteger(order) && order >= 1 && order <= HIGHEST_ORDER ? order : undefined;
}

export function harmonicCount(order: number): number {
  return (order + 1) ** 2;
}

export function degreeOf(acn: number): number {
  return Math.floor(Math.sqrt(acn));
}

/** The conventions that a file with this many channels can be in. */
export function conventionsFor(channelCount: number): Convention[] {
  if (ambisonicOrder(channelCount) === undefined) return [];
  return CONVENTIONS.filter((convention) => convention !== 'fuma' || channelCount <= FUMA.length);
}

export function channelRoles(channelCount: number, convention: Convention): ChannelRole[] {
  if (!conventionsFor(channelCount).includes(convention)) {
    const counts = convention === 'fuma' ? '4, 9 or 16' : '4, 9, 16, 25, 36, 49 or 64';
    throw new InputError(
      `${CONVENTION_NAMES[convention]} has ${counts} channels, and this recording has ${channelCount}.`,
    );
  }
  if (convention === 'fuma') return FUMA.slice(0, channelCount);
  return range(channelCount).map((acn) => ({
    acn,
    gain: convention === 'n3d' ? Math.sqrt(2 * degreeOf(acn) + 1) : 1,
  }));
}

/** For each of a file's channels: which channel it holds of the N3D field that Burin computes in, and with what gain. */
export function channelMap(
  channelCount: number,
  layout: Layout,
): { index: number; gain: number }[] {
  if (layout === 'none') return range(channelCount).map((index) => ({ index, gain: 1 }));
  return channelRoles(channelCount, layout).map(({ acn, gain }) => ({
    index: acn,
    gain: gain / Math.sqrt(2 * degreeOf(acn) + 1),
  }));
}
