import { channelRoles, type Convention } from './conventions';

const W = 0;
const Y = 1;

/**
 * Each channel's gain into the left and the right output: two cardioids, back to back. They sum
 * to W, so a sound behind or above the listener is as easy to hear as one in front.
 */
export function stereoDecodeMatrix(
  channelCount: number,
  convention: Convention,
): [left: number[], right: number[]] {
  const roles = channelRoles(channelCount, convention);
  const cardioid = (side: number): number[] =>
    roles.map(({ acn, gain }) => (acn === W ? 0.5 / gain : acn === Y ? (0.5 * side) / gain : 0));
  return [cardioid(1), cardioid(-1)];
}
