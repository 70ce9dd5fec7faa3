/**
 * Starts `work` after a pause, and returns an effect's clean-up. The clean-up cancels work that has
 * not started, and tells work that has, through `isLatest`, that it is superseded.
 */
export function afterPause(
  delayMs: number,
  work: (isLatest: () => boolean) => Promise<void>,
): () => void {
  let isLatest = true;
  const timer = setTimeout(() => void work(() => isLatest), delayMs);
  return () => {
    isLatest = false;
    clearTimeout(timer);
  };
}
