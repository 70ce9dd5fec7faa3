// A tab holds a lock on the work that it has open. The browser releases it however the tab ends.
const PREFIX = 'burin-work-';

/** Gives the function that lets go, or undefined if another tab has the work open. */
export function claim(workId: string): Promise<(() => void) | undefined> {
  return new Promise((resolve, reject) => {
    navigator.locks
      .request(PREFIX + workId, { ifAvailable: true }, (lock) =>
        lock ? new Promise<void>((release) => resolve(release)) : resolve(undefined),
      )
      .catch(reject);
  });
}

export async function claimedIds(): Promise<Set<string>> {
  const { held = [] } = await navigator.locks.query();
  return new Set(held.map(({ name = '' }) => name.replace(PREFIX, '')));
}
