import { effect, signal } from '@preact/signals-core';
import type { Method } from '../../spatial/separation/options';
import { TaskHandle, type Task } from '../activity';
import type { Editor } from '../editor';
import { TaskWorker } from '../../core/worker-pool';
import { linked } from '../workers/link';
import type { SeparateTasks } from './separate.worker';
import { SeparatedScene } from './separated-scene';

/** The settings of a separation, the run itself, and its result. */
export class Separating {
  /** Undefined leaves the choice to the separation, here and in `sourceCount`. */
  readonly method = signal<Method | undefined>(undefined);
  readonly sourceCount = signal<number | undefined>(undefined);
  readonly isNarrow = signal(false);
  readonly isPostFiltered = signal(false);
  readonly scene = signal<SeparatedScene | undefined>(undefined);

  private readonly running = new TaskHandle();
  private readonly worker = new TaskWorker<SeparateTasks>(() =>
    linked(new Worker(new URL('./separate.worker.ts', import.meta.url), { type: 'module' })),
  );

  constructor(private readonly editor: Editor) {
    effect(() => {
      const { document } = editor;
      if (this.scene.peek()?.concerns(document)) return;
      this.running.cancel();
      this.scene.value = this.sourceCount.value = undefined;
    });
  }

  /** The run that is under way. */
  get task(): Task | undefined {
    return this.running.task.value;
  }

  async run(): Promise<void> {
    const { document, activity } = this.editor;
    const options = {
      convention: document.convention.peek() ?? ('none' as const),
      method: this.method.peek(),
      sourceCount: this.sourceCount.peek(),
    };
    await activity.run(
      'Separate',
      async (job) => {
        await document.settled();
        const [{ stage }, sound] = [document.history.peek(), document.sound()];
        const result = await this.worker.run(
          'separate',
          {
            sound,
            options,
            isNarrow: this.isNarrow.peek(),
            postFilter: this.isPostFiltered.peek(),
          },
          job,
        );
        this.scene.value = new SeparatedScene(this.editor, this.worker, {
          document,
          stage,
          ...result,
        });
      },
      this.running,
    );
  }
}
