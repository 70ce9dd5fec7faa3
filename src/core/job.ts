/** How long work reports its progress and learns that it is no longer wanted. */
export interface Job {
  /** Once aborted, the work rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with the share done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** The threads that the work may use. By default it stays on the caller's. */
  readonly pool?: TaskPool;
}

/**
 * A function from plain data to plain data, which any thread can run. The task named `a/b` is the
 * export `task` of `src/a/b.task.ts`, which is how a thread finds it. The output's arrays are moved
 * to the caller, so they must be new. An array is posted with all of its buffer.
 */
export interface PureTask<Input, Output> {
  readonly name: string;
  /** The input's arrays that the caller has no more use for. They move to a thread uncopied. */
  consumes?(input: Input): readonly ArrayBufferView[];
  run(input: Input, job: Job): Output | Promise<Output>;
}

export interface TaskPool {
  /** How many threads it has. */
  readonly size: number;
  /** Says that long work is coming, so that threads can start while it is prepared. */
  warmUp?(): void;
  run<Input, Output>(task: PureTask<Input, Output>, input: Input, job?: Job): Promise<Output>;
}

/** Reports progress, and throws if the job was cancelled. Call it between blocks of work. */
export function checkpoint(job: Job, fraction: number): void {
  job.signal?.throwIfAborted();
  job.onProgress?.(fraction);
}

/** A job for the step that takes `job` from the fraction `from` to the fraction `to`. */
export function stepOf(job: Job, from: number, to: number): Job {
  return { ...job, onProgress: (part) => job.onProgress?.(from + part * (to - from)) };
}

/** Waits for work that belongs to someone else, but no longer than the job is wanted. */
export function unlessCancelled<Result>(work: Promise<Result>, { signal }: Job): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const cancel = (): void => reject(signal.reason);
    signal.addEventListener('abort', cancel);
    void work.then(resolve, reject).then(() => signal.removeEventListener('abort', cancel));
  });
}
