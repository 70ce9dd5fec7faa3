import type { EditTasks } from './edit.worker';
import type { FileTasks } from './file.worker';
import { TaskWorker, WorkerPool } from '../../core/worker-pool';
import { linked } from './link';
import type { ViewTasks } from './view.worker';

const viewWorker = (): Worker =>
  linked(new Worker(new URL('./view.worker.ts', import.meta.url), { type: 'module' }));
const editWorker = (): Worker =>
  linked(new Worker(new URL('./edit.worker.ts', import.meta.url), { type: 'module' }));
const fileWorker = (): Worker =>
  linked(new Worker(new URL('./file.worker.ts', import.meta.url), { type: 'module' }));

/** The editor's threads. Each kind of work has its own, so that none waits behind another. */
export class Workers {
  readonly tiles = new WorkerPool<ViewTasks>(viewWorker);
  readonly waveform = new TaskWorker<ViewTasks>(viewWorker);
  readonly samples = new TaskWorker<ViewTasks>(viewWorker);
  readonly edits = new TaskWorker<EditTasks>(editWorker);
  readonly decisions = new TaskWorker<EditTasks>(editWorker, { endsWhenIdle: true });
  /** Exports, fingerprints, and selections that are heard alone. */
  readonly output = new TaskWorker<EditTasks>(editWorker, { endsWhenIdle: true });
  readonly files = new TaskWorker<FileTasks>(fileWorker, { endsWhenIdle: true });
}
