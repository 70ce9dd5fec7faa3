import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { TaskPool } from '../core/job';
import { PureTaskPool, WorkerPool, type Thread } from '../core/worker-pool';

/** The build puts it beside every other file of the program. */
const THREAD_PROGRAM = 'thread.js';

/** A thread lets used arrays pile up in proportion to this. */
const YOUNG_MEGABYTES = 12;

function spawn(): Thread {
  const worker = new Worker(new URL(THREAD_PROGRAM, import.meta.url), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
  });
  const messages = nodeEndpoint(worker);
  return {
    ...messages,
    addEventListener(type, listener) {
      if (type === 'error') worker.on('error', listener as (error: unknown) => void);
      else messages.addEventListener(type, listener);
    },
    terminate: () => worker.terminate(),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
  };
}

export function startThreads(size: number): TaskPool {
  return new PureTaskPool(new WorkerPool(spawn, size));
}
