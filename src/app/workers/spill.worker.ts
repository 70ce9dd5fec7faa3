// The scratch file for rendered blocks, among the browser's private files.
import { release } from '../../core/memory';
import { moved } from '../../core/task-host';
import { uniqueId } from '../unique-id';
import { privateFolder } from './private-files';
import { serve } from './serve';

const FOLDER = 'burin-blocks';

let opened: Promise<FileSystemSyncAccessHandle> | undefined;

async function open(): Promise<FileSystemSyncAccessHandle> {
  const folder = await privateFolder(FOLDER);
  if (!folder) throw new Error('The browser has no private files.');
  const handle = await folder.getFileHandle(uniqueId(), { create: true });
  return handle.createSyncAccessHandle();
}

const tasks = {
  /** Removes what closed tabs left, as an open tab's file cannot be removed. Gives the bytes that are free. */
  async tidy(): Promise<number> {
    const folder = await privateFolder(FOLDER);
    if (!folder) return 0;
    for await (const name of folder.keys()) await folder.removeEntry(name).catch(() => {});
    const { quota = 0, usage = 0 } = await navigator.storage.estimate();
    return quota - usage;
  },

  async write({ position, bytes }: { position: number; bytes: Uint8Array }): Promise<void> {
    const file = await (opened ??= open());
    if (file.write(bytes, { at: position }) !== bytes.length) throw new Error('The disk is full.');
    release(bytes);
  },

  async read({
    position,
    length,
  }: {
    position: number;
    length: number;
  }): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    (await opened)?.read(bytes, { at: position });
    return moved(bytes);
  },
};

export type SpillTasks = typeof tasks;
serve(tasks);
