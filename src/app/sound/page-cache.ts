// One cache of rendered blocks for every document on the page.
import { moved } from '../../core/task-host';
import { TaskWorker } from '../../core/worker-pool';
import { BlockCache, USUAL_CACHE_BYTES } from '../../flow/block-cache';
import type { SpillFile } from '../../flow/spill';
import { linked } from '../workers/link';
import type { SpillTasks } from '../workers/spill.worker';

/** An export and the autosave's copy of the source need room as well. */
const SHARE_OF_FREE_SPACE = 0.3;
const MOST_DISK_BYTES = 8 * 2 ** 30;

const worker = new TaskWorker<SpillTasks>(() =>
  linked(new Worker(new URL('../workers/spill.worker.ts', import.meta.url), { type: 'module' })),
);

const file = {
  capacity: 0,
  write: (position: number, bytes: Uint8Array) => worker.run('write', moved({ position, bytes })),
  read: async (position: number, length: number) =>
    (await worker.run('read', { position, length })).buffer,
} satisfies SpillFile;

export const pageCache = new BlockCache(USUAL_CACHE_BYTES, file);

let opening: Promise<void> | undefined;

/** Until this is done, and where it fails, blocks are kept in memory alone. */
export function openSpill(): Promise<void> {
  return (opening ??= worker.run('tidy', undefined).then(
    (free) => void (file.capacity = Math.min(MOST_DISK_BYTES, SHARE_OF_FREE_SPACE * free)),
    () => undefined,
  ));
}
