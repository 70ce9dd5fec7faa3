import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { transfer, wrap, type Remote } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { RecordingShape } from '../../audio/recording';
import { THIS_THREAD, type Crew } from '../../restore/crew';
import { wholeNumberOption } from '../options';
import { THREAD_COMMAND } from './options';
import type { Work } from './worker';

/** One thread reads and writes a file for the others, and can hardly feed more than this. */
const MOST_THREADS_A_FILE = 2;
/** Fewer samples are done before threads have started. */
const LEAST_SAMPLES_TO_SHARE = 2_000_000;

export function jobsOption(text: string | undefined): number {
  return text === undefined ? availableParallelism() : wholeNumberOption('--jobs', text, 1, 256);
}

interface Thread {
  readonly worker: Worker;
  readonly work: Remote<Work>;
  /** The calls under way, by how to fail them. */
  readonly calls: Set<(error: Error) => void>;
}

/** Worker threads, started as they are needed. One that dies fails its own calls and is replaced. */
export class Threads {
  private readonly threads = new Set<Thread>();

  private constructor(private readonly count: number) {}

  static during<Result>(
    count: number,
    use: (threads: Threads) => Promise<Result>,
  ): Promise<Result> {
    const pool = new Threads(count);
    return use(pool).finally(() =>
      Promise.all([...pool.threads].map(({ worker }) => worker.terminate())),
    );
  }

  /** Gives a call to the thread that has least to do. */
  call<Result>(use: (work: Remote<Work>) => Promise<Result>): Promise<Result> {
    const [idlest] = [...this.threads].sort((a, b) => a.calls.size - b.calls.size);
    const isRoom = this.threads.size < this.count;
    const { work, calls } = isRoom && idlest?.calls.size !== 0 ? this.start() : idlest;
    return new Promise((resolve, reject) => {
      calls.add(reject);
      use(work)
        .finally(() => calls.delete(reject))
        .then(resolve, reject);
    });
  }

  private start(): Thread {
    const worker = new Worker(process.argv[1], { argv: [THREAD_COMMAND] });
    const thread: Thread = { worker, work: wrap<Work>(nodeEndpoint(worker)), calls: new Set() };
    worker.once('error', (error) => {
      this.threads.delete(thread);
      for (const fail of thread.calls) fail(error);
    });
    this.threads.add(thread);
    return thread;
  }
}

/** Shares one recording's blocks among threads, if it is long enough to be worth it. */
export function withCrew<Result>(
  recording: RecordingShape,
  jobs: number,
  use: (crew: Crew) => Promise<Result>,
): Promise<Result> {
  const count = Math.min(jobs, MOST_THREADS_A_FILE);
  if (count === 1 || recording.frameCount * recording.channelCount < LEAST_SAMPLES_TO_SHARE)
    return use(THIS_THREAD);
  return Threads.during(count, (threads) =>
    use({
      capacity: 2 * count + 1,
      find: (block, least) =>
        threads.call((work) => work.findInBlock(transfer(block, [block.samples.buffer]), least)),
      mend: (block, mending) =>
        threads.call((work) => work.mendBlock(transfer(block, [block.samples.buffer]), mending)),
    }),
  );
}
