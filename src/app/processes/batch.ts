import { isCancellation, messageOf } from '../../core/errors';
import { stepOf } from '../../core/job';
import { counted, stemOf } from '../../core/words';
import { TaskWorker } from '../../core/worker-pool';
import { stepsInWords } from '../../edit/chain';
import type { Activity, TaskHandle } from '../activity';
import { download } from '../download';
import { linked } from '../workers/link';
import type { BatchOrder, BatchTasks } from './batch.worker';

export interface FileOutcome {
  readonly name: string;
  readonly status: 'done' | 'failed';
  readonly words: string;
}

const worker = new TaskWorker<BatchTasks>(
  () => linked(new Worker(new URL('./batch.worker.ts', import.meta.url), { type: 'module' })),
  { endsWhenIdle: true },
);

/** Runs commands on each file and downloads the results. A file that fails does not stop the others. */
export async function runOnFiles(
  activity: Activity,
  files: readonly File[],
  order: BatchOrder,
  onOutcome: (outcome: FileOutcome) => void,
  handle?: TaskHandle,
): Promise<void> {
  await activity.run(
    `Process ${counted(files.length, 'file')}`,
    async (job) => {
      for (const [index, blob] of files.entries()) {
        const share = stepOf(job, index / files.length, (index + 1) / files.length);
        try {
          const done = await worker.run('runChain', { ...order, blob }, share);
          download(done.blob, `${stemOf(blob.name)}-edited.${done.container}`);
          const clipping =
            done.clippedSamples > 0 ? [`${counted(done.clippedSamples, 'sample')} clipped.`] : [];
          const words = [stepsInWords(done.steps), ...clipping, ...done.warnings].join(' ');
          onOutcome({ name: blob.name, status: 'done', words });
        } catch (error) {
          if (isCancellation(error)) throw error;
          onOutcome({ name: blob.name, status: 'failed', words: messageOf(error) });
        }
      }
    },
    handle,
  );
}
