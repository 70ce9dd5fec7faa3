// The worker's side of a `TaskWorker`.
import { expose, transfer, type Endpoint } from 'comlink';
import type { Job, TaskPool } from './job';

/** A worker's functions by name. Wrap a result in `moved` to hand over its arrays uncopied. */
export type Tasks = Record<string, (input: never, job: Job) => unknown>;

/** What the threads of a `PureTaskPool` serve. */
export type PureTasks = { run(call: { name: string; input: unknown }, job: Job): Promise<unknown> };

export interface TaskHost {
  run(id: number, name: string, input: unknown): Promise<unknown>;
  cancel(id: number): void;
}

export interface ProgressMessage {
  readonly progress: { readonly id: number; readonly fraction: number };
}

const REPORT_INTERVAL_MS = 60;

/** A browser's worker talks to its page through its global object. */
export const WORKER_SCOPE = globalThis as unknown as Endpoint;

export function hostTasks(tasks: Tasks, endpoint: Endpoint, pool?: TaskPool): void {
  const running = new Map<number, AbortController>();
  const host: TaskHost = {
    async run(id, name, input) {
      const controller = new AbortController();
      running.set(id, controller);
      let reportedAt = performance.now();
      const onProgress = (fraction: number): void => {
        if (performance.now() - reportedAt < REPORT_INTERVAL_MS) return;
        reportedAt = performance.now();
        endpoint.postMessage({ progress: { id, fraction } } satisfies ProgressMessage);
      };
      try {
        return await tasks[name](input as never, { signal: controller.signal, onProgress, pool });
      } finally {
        running.delete(id);
      }
    },
    cancel: (id) => running.get(id)?.abort(),
  };
  expose(host, endpoint);
}

/** Arrays of samples lie no deeper than this in a result, and lists of small things may be long. */
const DEEPEST_ARRAY = 3;

function* buffersIn(value: unknown, depth: number): Generator<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) yield value.buffer as ArrayBuffer;
  else if (typeof value === 'object' && value !== null && depth < DEEPEST_ARRAY) {
    for (const inner of Object.values(value)) yield* buffersIn(inner, depth + 1);
  }
}

/** Marks a value so that posting it moves its typed arrays, which are then empty here. */
export function moved<Value>(value: Value): Value {
  const buffers = [...new Set(buffersIn(value, 0))];
  return buffers.length > 0 ? transfer(value, buffers) : value;
}
