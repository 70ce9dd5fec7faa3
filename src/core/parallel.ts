// Sharing work among cores. The result never depends on which thread did what.
import type { Job, PureTask, TaskPool } from './job';

export const THIS_THREAD: TaskPool = {
  size: 1,
  run: async (task, input, job = {}) => task.run(input, job),
};

export function poolOf(job: Job): TaskPool {
  return job.pool ?? THIS_THREAD;
}

/** How many tasks to have under way, so that no thread waits for its next input to be read. */
export function capacityOf({ size }: TaskPool): number {
  return size === 1 ? 1 : 2 * size;
}

/** The results of `work` in the order of the items, with up to `capacity` under way at once. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  capacity: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // A failure is thrown when its turn comes, and must not count as unhandled until then.
    result.catch(() => undefined);
    underWay.push(result);
    if (underWay.length >= capacity) yield await underWay.splice(0, 1)[0];
  }
  for (const result of underWay) yield await result;
}

/** Runs a task on each input, on all the job's cores, and gives the outputs in order. */
export function runEach<Input, Output>(
  task: PureTask<Input, Output>,
  inputs: Iterable<Input> | AsyncIterable<Input>,
  job: Job,
): AsyncGenerator<Output> {
  const pool = poolOf(job);
  return inOrder(inputs, capacityOf(pool), async (input) => {
    job.signal?.throwIfAborted();
    return pool.run(task, input, { signal: job.signal });
  });
}

/** Does `work` on each item, with up to `capacity` under way at once. */
export async function forEach<Item>(
  items: Iterable<Item>,
  capacity: number,
  work: (item: Item) => Promise<unknown>,
): Promise<void> {
  const results = inOrder(items, capacity, work);
  while (!(await results.next()).done);
}

/** The outputs of `runEach`, all together. */
export async function runAll<Input, Output>(
  task: PureTask<Input, Output>,
  inputs: readonly Input[],
  job: Job,
): Promise<Output[]> {
  const outputs = [];
  for await (const output of runEach(task, inputs, job)) {
    outputs.push(output);
    job.onProgress?.(outputs.length / inputs.length);
  }
  return outputs;
}
