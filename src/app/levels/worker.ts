import { TaskWorker } from '../../core/worker-pool';
import { linked } from '../workers/link';
import type { LevelTasks } from './levels.worker';

export const levelWorker = new TaskWorker<LevelTasks>(
  () => linked(new Worker(new URL('./levels.worker.ts', import.meta.url), { type: 'module' })),
  { endsWhenIdle: true },
);
