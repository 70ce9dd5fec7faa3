/** How long work reports its progress and learns that it is no longer wanted. */
export interface Job {
  /** Once aborted, the work rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with the share done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Reports progress, and throws if the job was cancelled. Call it between blocks of work. */
export function checkpoint(job: Job, fraction: number): void {
  job.signal?.throwIfAborted();
  job.onProgress?.(fraction);
}

/** A job for the step that takes `job` from the fraction `from` to the fraction `to`. */
export function stepOf(job: Job, from: number, to: number): Job {
  return { signal: job.signal, onProgress: (part) => job.onProgress?.(from + part * (to - from)) };
}

/** Waits for work that belongs to someone else, but no longer than the job is wanted. */
export function unlessCancelled<Result>(work: Promise<Result>, { signal }: Job): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason));
    work.then(resolve, reject);
  });
}
