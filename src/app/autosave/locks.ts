// A tab holds a lock on the work that it has open. The browser releases it however the tab ends.
const PREFIX = 'burin-work-';

/** Pages that are served over plain HTTP have none. There, restored work goes on as a copy. */
export const HAS_LOCKS = 'locks' in navigator;

/** Gives the function that lets go, or undefined if another tab has the work open. */
export function claim(workId: string): Promise<(() => void) | undefined> {
  if (!HAS_LOCKS) return Promise.resolve(() => {});
  return new Promise((resolve, reject) => {
    navigator.locks
      .request(PREFIX + workId, { ifAvailable: true }, (lock) =>
        lock ? new Promise<void>((release) => resolve(release)) : resolve(undefined),
      )
      .catch(reject);
  });
}

export async function claimedIds(): Promise<Set<string>> {
  const { held = [] } = HAS_LOCKS ? await navigator.locks.query() : {};
  return new Set(held.map(({ name = '' }) => name.replace(PREFIX, '')));
}
