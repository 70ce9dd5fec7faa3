import type { Job } from '../core/job';
import { threadPool } from '../node/threads';
import { showStatus } from './terminal';

const INTERVAL_MS = 200;

export const ALL_CORES = threadPool();

/** A job that shows `label 42%` on stderr, if that is a terminal and the work takes a while. */
export function progressJob(label: string): Job {
  let shownAt = performance.now();
  return {
    pool: ALL_CORES,
    onProgress(fraction) {
      if (fraction >= 1) return showStatus('');
      if (performance.now() - shownAt < INTERVAL_MS) return;
      shownAt = performance.now();
      showStatus(`${label} ${Math.floor(100 * fraction)}%`);
    },
  };
}
