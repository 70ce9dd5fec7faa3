// Worker threads, in the page and in Node alike.
import { transfer, wrap, type Endpoint, type Remote } from 'comlink';
import { BurinError, revived } from './errors';
import type { Job, PureTask, TaskPool } from './job';
import { ownBuffersOf } from './memory';
import type { ProgressMessage, PureTasks, TaskHost, Tasks } from './task-host';

type Input<T extends Tasks, Name extends keyof T> = Parameters<T[Name]>[0];
type Output<T extends Tasks, Name extends keyof T> = Promise<Awaited<ReturnType<T[Name]>>>;

/** What is used of a browser's `Worker`. A thread that fails sends an `error` event. */
export interface Thread extends Endpoint {
  terminate(): unknown;
  /** Told whether tasks are under way, for Node, which must not wait for an idle thread to end. */
  setBusy?(isBusy: boolean): void;
}

interface Call {
  readonly job: Job;
  /** Held, because a worker may ask the page for more of what its input stands for. */
  readonly input: unknown;
  reject(error: unknown): void;
}

/** How long a cancelled task may go on before its worker is ended. */
const GRACE_MS = 750;
const IDLE_MS = 3000;
const POLL_MS = 30;

/** Calls the tasks that a worker `serve`s, with progress and cancelling. Starts it on first use. */
export class TaskWorker<T extends Tasks> {
  private thread?: { worker: Thread; host: Remote<TaskHost> };
  private readonly calls = new Map<number, Call>();
  private nextId = 0;

  private idleTimer?: ReturnType<typeof setTimeout>;

  /**
   * `spawn` must spell out `new Worker(new URL(…, import.meta.url))` for the bundler to see. A worker
   * that keeps nothing between tasks can end when it is idle, which gives its memory back.
   */
  constructor(
    private readonly spawn: () => Thread,
    private readonly options: { readonly endsWhenIdle?: boolean } = {},
  ) {}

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
      this.calls.set(id, { job, input, reject });
      job.signal?.addEventListener('abort', cancel);
      this.thread?.worker.setBusy?.(true);
      host
        .run(id, name, input)
        .finally(() => {
          this.calls.delete(id);
          this.thread?.worker.setBusy?.(this.calls.size > 0);
          job.signal?.removeEventListener('abort', cancel);
          if (this.options.endsWhenIdle) this.endIfIdleSoon();
        })
        .then((output) => resolve(output as Awaited<Output<T, Name>>))
        .catch((error: unknown) => reject(revived(error)));
    });
  }

  /** Starts the worker ahead of its first task. */
  start(): Remote<TaskHost> {
    if (!this.thread) {
      const worker = this.spawn();
      worker.addEventListener('error', (event) => {
        const { message = 'its script could not be loaded' } = event as Partial<ErrorEvent>;
        this.end(new BurinError(`A background task stopped: ${message}. Try again.`));
      });
      worker.addEventListener('message', (event) => {
        const { progress } = (event as MessageEvent<Partial<ProgressMessage>>).data;
        if (progress) this.calls.get(progress.id)?.job.onProgress?.(progress.fraction);
      });
      this.thread = { worker, host: wrap<TaskHost>(worker) };
      worker.setBusy?.(false);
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

  private endIfIdleSoon(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.calls.size === 0 && this.end(), IDLE_MS);
  }

  private endIfStuckOn(id: number): void {
    const nothingElseIsWanted = [...this.calls.values()].every(({ job }) => job.signal?.aborted);
    if (this.calls.has(id) && nothingElseIsWanted) this.end();
  }
}

/** The browser's cores, up to eight: more would wait on the thread that feeds them. */
export function coreCount(): number {
  return Math.min(8, navigator.hardwareConcurrency);
}

/** One worker a core. Each task goes to the least busy. */
export class WorkerPool<T extends Tasks> {
  /** For work that must go where earlier work left something. */
  readonly members: readonly TaskWorker<T>[];

  constructor(
    spawn: () => Thread,
    readonly size: number = coreCount(),
  ) {
    this.members = Array.from({ length: size }, () => new TaskWorker<T>(spawn));
  }

  run<Name extends keyof T & string>(
    name: Name,
    input: Input<T, Name>,
    job?: Job,
  ): Output<T, Name> {
    const idlest = this.members.reduce((best, worker) => (worker.load < best.load ? worker : best));
    return idlest.run(name, input, job);
  }

  /** Resolves once the pool has nothing to do, or after `mostMs`. */
  async quiet(mostMs: number): Promise<void> {
    const deadline = performance.now() + mostMs;
    do await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    while (this.members.some(({ load }) => load > 0) && performance.now() < deadline);
  }

  start(): void {
    for (const worker of this.members) worker.start();
  }
}

/** A pure task as data. `buffers` are those of the input that it consumes, and go with it. */
export interface TaskCall {
  readonly name: string;
  readonly input: unknown;
  readonly buffers: ArrayBuffer[];
}

export function callOf<In, Out>(task: Omit<PureTask<In, Out>, 'run'>, input: In): TaskCall {
  return { name: task.name, input, buffers: ownBuffersOf(task.consumes?.(input)) };
}

/** One more than it works on, so that a thread never waits for its next task. */
const TASKS_A_THREAD = 2;

/** Runs pure tasks in the order given. Those that wait here can be cancelled at no cost. */
export class PureTaskPool implements TaskPool {
  readonly size: number;
  private readonly waiting: (() => void)[] = [];
  private room: number;

  constructor(private readonly workers: WorkerPool<PureTasks>) {
    this.size = workers.size;
    this.room = TASKS_A_THREAD * workers.size;
  }

  warmUp(): void {
    this.workers.start();
  }

  run<In, Out>(task: Omit<PureTask<In, Out>, 'run'>, input: In, job?: Job): Promise<Out> {
    return this.runCall(callOf(task, input), job) as Promise<Out>;
  }

  async runCall({ name, input, buffers }: TaskCall, job?: Job): Promise<unknown> {
    if (this.room > 0) this.room--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await this.workers.run('run', transfer({ name, input }, buffers), job);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.room++;
    }
  }
}
