// The worker's side of the page's threads.
import { transfer, wrap } from 'comlink';
import { revived } from '../../core/errors';
import type { TaskPool } from '../../core/job';
import { hostTasks, WORKER_SCOPE, type Tasks } from '../../core/task-host';
import { callOf, coreCount } from '../../core/worker-pool';
import type { LinkMessage, PageServices } from './link';

const { port1, port2 } = new MessageChannel();

/** What the page does for its workers. */
export const page = wrap<PageServices>(port1);

export function rethrow(error: unknown): never {
  throw revived(error);
}

const pool: TaskPool = {
  size: coreCount(),
  async run(task, input) {
    const call = callOf(task, input);
    return (await page.runTask(transfer(call, call.buffers)).catch(rethrow)) as never;
  },
};

export function serve(tasks: Tasks): void {
  WORKER_SCOPE.postMessage({ link: port2 } satisfies LinkMessage, [port2]);
  hostTasks(tasks, WORKER_SCOPE, pool);
}
