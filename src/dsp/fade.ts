/** A raised cosine, which rises from 0 to 1 as `share` does. It and its mirror image sum to 1. */
export function fadeIn(share: number): number {
  return Math.sin((Math.PI / 2) * Math.min(1, Math.max(0, share))) ** 2;
}
