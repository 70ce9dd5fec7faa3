// A browser may clear a site's storage when its disk runs low, unless it has agreed not to.
import { signal } from '@preact/signals-core';

export const EVICTION_NOTE =
  'The browser may delete autosaved work when the disk runs low, or after weeks without a visit. Save a project file to keep it for good.';

/** True until the browser agrees to keep the storage. */
export const mayBeEvicted = signal(true);

/** Without asking the user. */
export async function checkPersistence(): Promise<void> {
  mayBeEvicted.value = !(await navigator.storage?.persisted().catch(() => false));
}

/** Firefox asks the user. Other browsers decide by how much the site is used. */
export async function askToPersist(): Promise<void> {
  if (mayBeEvicted.peek())
    mayBeEvicted.value = !(await navigator.storage?.persist().catch(() => false));
}
