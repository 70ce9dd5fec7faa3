import type { Patch } from '../audio/recording';
import type { Block } from './block';
import { findInBlock, type Findings } from './find';
import { mendBlock, type Mending } from './mend';

/** Whoever works on blocks. Blocks are independent, so the result is the same for any crew. */
export interface Crew {
  /** How many blocks to have under way at once. */
  readonly capacity: number;
  find(block: Block, leastStrength: number): Findings | Promise<Findings>;
  mend(block: Block, mending: Mending): Patch[] | Promise<Patch[]>;
}

export const THIS_THREAD: Crew = { capacity: 1, find: findInBlock, mend: mendBlock };

/** The results of `work` in the order of the items, with up to `capacity` under way at once. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  capacity: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // A failure is thrown when its turn comes, and must not count as unhandled until then.
    result.catch(() => undefined);
    underWay.push(result);
    if (underWay.length >= capacity) yield await underWay.splice(0, 1)[0];
  }
  for (const result of underWay) yield await result;
}
