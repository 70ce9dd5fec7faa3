import { expose } from 'comlink';
import type { Job } from '../../core/job';

/** A worker's functions by name. Wrap a result in comlink's `transfer` to move it uncopied. */
export type Tasks = Record<string, (input: never, job: Job) => unknown>;

export interface TaskHost {
  run(id: number, name: string, input: unknown, report?: (done: number) => void): Promise<unknown>;
  cancel(id: number): void;
}

const REPORT_INTERVAL_MS = 60;

/** The worker's side of a `TaskWorker`. */
export function serve(tasks: Tasks): void {
  const running = new Map<number, AbortController>();
  const host: TaskHost = {
    async run(id, name, input, report) {
      const controller = new AbortController();
      running.set(id, controller);
      let reportedAt = performance.now();
      const onProgress = (fraction: number): void => {
        if (performance.now() - reportedAt < REPORT_INTERVAL_MS) return;
        reportedAt = performance.now();
        report?.(fraction);
      };
      try {
        return await tasks[name](input as never, { signal: controller.signal, onProgress });
      } finally {
        running.delete(id);
      }
    },
    cancel: (id) => running.get(id)?.abort(),
  };
  expose(host);
}
