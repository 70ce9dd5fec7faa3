// The page's side of what its workers ask of it.
import { expose } from 'comlink';
import { moved, type PureTasks } from '../../core/task-host';
import { PureTaskPool, WorkerPool, type TaskCall } from '../../core/worker-pool';
import { lentRecording } from './portable-sound';

/** Renders blocks, searches and codes files, for every editor on the page. */
export const taskPool = new PureTaskPool(
  new WorkerPool<PureTasks>(
    () => new Worker(new URL('./pool.worker.ts', import.meta.url), { type: 'module' }),
  ),
);

const services = {
  async runTask(call: TaskCall): Promise<unknown> {
    return moved(await taskPool.runCall(call));
  },
  read: async (id: number, channel: number, start: number, length: number): Promise<Float32Array> =>
    moved(await lentRecording(id).read(channel, start, length)),
};

export type PageServices = typeof services;

export interface LinkMessage {
  readonly link: MessagePort;
}

/** Lets a new worker call on the page. Every worker that uses `serve` needs it. */
export function linked(worker: Worker): Worker {
  worker.addEventListener('message', ({ data }: MessageEvent<Partial<LinkMessage>>) => {
    if (data.link) expose(services, data.link);
  });
  return worker;
}
