import { signal, type Signal } from '@preact/signals-core';
import { isCancellation, messageOf } from '../core/errors';
import type { Job } from '../core/job';

export interface Task {
  readonly label: string;
  /** From 0 to 1, and undefined until the work first reports. */
  readonly progress: Signal<number | undefined>;
  cancel(): void;
}

/** A handle on work of which only the latest run is wanted. */
export class TaskHandle {
  readonly task = signal<Task | undefined>(undefined);

  cancel(): void {
    this.task.peek()?.cancel();
  }
}

export interface NoticeAction {
  readonly label: string;
  run(): unknown;
}

export interface Notice {
  /** Only `info` with no action goes away by itself. */
  readonly kind: 'info' | 'warning' | 'error';
  readonly text: string;
  readonly actions: readonly NoticeAction[];
}

const INFO_MS = 6000;
const MOST_NOTICES = 4;

/** What the editor is busy with and what it has to say, for the status bar and the notices. */
export class Activity {
  readonly tasks = signal<readonly Task[]>([]);
  readonly notices = signal<readonly Notice[]>([]);

  /** Shows the work's progress with a Cancel button. Gives undefined if it failed or was cancelled. */
  async run<Result>(
    label: string,
    work: (job: Job) => Promise<Result>,
    handle?: TaskHandle,
  ): Promise<Result | undefined> {
    const controller = new AbortController();
    const progress = signal<number | undefined>(undefined);
    const task = { label, progress, cancel: () => controller.abort() };
    handle?.cancel();
    if (handle) handle.task.value = task;
    this.tasks.value = [...this.tasks.peek(), task];
    try {
      return await work({
        signal: controller.signal,
        onProgress: (done) => (progress.value = done),
      });
    } catch (error) {
      this.report(label, error);
      return undefined;
    } finally {
      this.tasks.value = this.tasks.peek().filter((other) => other !== task);
      if (handle?.task.peek() === task) handle.task.value = undefined;
    }
  }

  /** Shows what went wrong while doing something, such as "Open take.wav". */
  report(doing: string, error: unknown): void {
    if (!isCancellation(error)) this.notify('error', `${doing}: ${messageOf(error)}`);
  }

  notify(kind: Notice['kind'], text: string, ...actions: NoticeAction[]): Notice {
    const notice = { kind, text, actions };
    const others = this.notices.peek().filter((other) => other.text !== text);
    this.notices.value = [...others, notice].slice(-MOST_NOTICES);
    if (kind === 'info' && actions.length === 0) setTimeout(() => this.dismiss(notice), INFO_MS);
    return notice;
  }

  dismiss(notice: Notice): void {
    this.notices.value = this.notices.peek().filter((other) => other !== notice);
  }
}
