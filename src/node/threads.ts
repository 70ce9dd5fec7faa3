import { availableParallelism } from 'node:os';
import type { TaskPool } from '../core/job';
import { THIS_THREAD } from '../core/parallel';

/** About what it takes to start a thread, so shorter work is done sooner without one. */
const WORK_BEFORE_THREADS_MS = 40;
const MOST_THREADS = 8;

/** A pool that works on the calling thread until the work proves long enough to share. */
export function threadPool(
  size: number = Math.min(MOST_THREADS, availableParallelism()),
): TaskPool {
  if (size === 1) return THIS_THREAD;
  let threads: Promise<TaskPool> | undefined;
  let workedMs = 0;
  let turn: Promise<unknown> = Promise.resolve();
  const started = (): Promise<TaskPool> =>
    (threads ??= import('./start-threads').then(({ startThreads }) => startThreads(size)));
  return {
    size,
    warmUp() {
      workedMs = Infinity;
      void started().then((pool) => pool.warmUp?.());
    },
    async run(task, input, job = {}) {
      const attempt = turn.then(async () => {
        if (workedMs >= WORK_BEFORE_THREADS_MS) return undefined;
        const start = performance.now();
        const output = await task.run(input, { ...job, pool: undefined });
        workedMs += performance.now() - start;
        return { output };
      });
      turn = attempt.catch(() => undefined);
      const done = await attempt;
      if (done) return done.output;
      return (await started()).run(task, input, job);
    },
  };
}
