import { proxy, wrap, type Remote } from 'comlink';
import { BurinError } from '../../core/errors';
import type { Job } from '../../core/job';
import type { TaskHost, Tasks } from './serve';

type Input<T extends Tasks, Name extends keyof T> = Parameters<T[Name]>[0];
type Output<T extends Tasks, Name extends keyof T> = Promise<Awaited<ReturnType<T[Name]>>>;

interface Call {
  readonly job: Job;
  reject(error: unknown): void;
}

/** How long a cancelled task may go on before its worker is ended. */
const GRACE_MS = 750;
const POLL_MS = 30;

/** Calls the tasks that a worker `serve`s, with progress and cancelling. Starts it on first use. */
export class TaskWorker<T extends Tasks> {
  private thread?: { worker: Worker; host: Remote<TaskHost> };
  private readonly calls = new Map<number, Call>();
  private nextId = 0;

  /** `spawn` must spell out `new Worker(new URL(…, import.meta.url))` for the bundler to see. */
  constructor(private readonly spawn: () => Worker) {}

  get load(): number {
    return this.calls.size;
  }

  run<Name extends keyof T & string>(
    name: Name,
    input: Input<T, Name>,
    job: Job = {},
  ): Output<T, Name> {
    return new Promise((resolve, reject) => {
      job.signal?.throwIfAborted();
      const host = this.start();
      const id = this.nextId++;
      const cancel = (): void => {
        reject(job.signal?.reason);
        void host.cancel(id);
        setTimeout(() => this.endIfStuckOn(id), GRACE_MS);
      };
      this.calls.set(id, { job, reject });
      job.signal?.addEventListener('abort', cancel);
      const report = job.onProgress && proxy((done: number) => job.onProgress?.(done));
      host
        .run(id, name, input, report)
        .finally(() => {
          this.calls.delete(id);
          job.signal?.removeEventListener('abort', cancel);
        })
        .then((output) => resolve(output as Awaited<Output<T, Name>>), reject);
    });
  }

  /** Starts the worker ahead of its first task. */
  start(): Remote<TaskHost> {
    if (!this.thread) {
      const worker = this.spawn();
      worker.addEventListener('error', ({ message = 'its script could not be loaded' }) =>
        this.end(new BurinError(`A background task stopped: ${message}. Try again.`)),
      );
      this.thread = { worker, host: wrap<TaskHost>(worker) };
    }
    return this.thread.host;
  }

  /** Ends the worker and its tasks. The next task starts a new one. */
  end(reason: Error = new DOMException('The worker was ended.', 'AbortError')): void {
    this.thread?.worker.terminate();
    this.thread = undefined;
    for (const call of this.calls.values()) call.reject(reason);
    this.calls.clear();
  }

  private endIfStuckOn(id: number): void {
    const nothingElseIsWanted = [...this.calls.values()].every(({ job }) => job.signal?.aborted);
    if (this.calls.has(id) && nothingElseIsWanted) this.end();
  }
}

/** One worker a core, up to eight. Each task goes to the least busy. */
export class WorkerPool<T extends Tasks> {
  private readonly workers: TaskWorker<T>[];

  constructor(
    spawn: () => Worker,
    readonly size: number = Math.min(8, navigator.hardwareConcurrency),
  ) {
    this.workers = Array.from({ length: size }, () => new TaskWorker<T>(spawn));
  }

  run<Name extends keyof T & string>(
    name: Name,
    input: Input<T, Name>,
    job?: Job,
  ): Output<T, Name> {
    const idlest = this.workers.reduce((best, worker) => (worker.load < best.load ? worker : best));
    return idlest.run(name, input, job);
  }

  /** Resolves once the pool has nothing to do, or after `mostMs`. */
  async quiet(mostMs: number): Promise<void> {
    const deadline = performance.now() + mostMs;
    do await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    while (this.workers.some(({ load }) => load > 0) && performance.now() < deadline);
  }

  start(): void {
    for (const worker of this.workers) worker.start();
  }
}
