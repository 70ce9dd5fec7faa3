import type { Job } from '../core/job';
import { showStatus } from './terminal';

const INTERVAL_MS = 200;

/** A job that shows `label 42%` on stderr, if that is a terminal and the work takes a while. */
export function progressJob(label: string): Job {
  let shownAt = performance.now();
  return {
    onProgress(fraction) {
      if (fraction >= 1) return showStatus('');
      if (performance.now() - shownAt < INTERVAL_MS) return;
      shownAt = performance.now();
      showStatus(`${label} ${Math.floor(100 * fraction)}%`);
    },
  };
}
