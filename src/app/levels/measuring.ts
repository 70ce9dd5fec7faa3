import { computed, effect, signal } from '@preact/signals-core';
import type { Span } from '../../core/span';
import type { Levels } from '../../levels/levels';
import { TaskHandle } from '../activity';
import { afterPause } from '../after-pause';
import { spanOfRegion } from '../../edit/region-span';
import type { Workspace } from '../workspace';
import { levelWorker } from './worker';

export const LEVELS_PANEL = 'levels';

const PAUSE_MS = 150;

/** Keeps the levels of the selected time, or of everything, up to date while their panel is open. */
export class Measuring {
  readonly handle = new TaskHandle();
  /** Undefined for the whole recording. */
  readonly span = computed((): Span | undefined => {
    const { selection, shape } = this.workspace.document;
    return spanOfRegion(selection.value, shape);
  });

  private readonly stage = computed(() => this.workspace.document.history.value.stage);
  private readonly question = computed(() => {
    const { editedChannels, convention } = this.workspace.document;
    const stage = this.stage.value;
    return {
      stage,
      span: this.span.value,
      channels: editedChannels.value,
      convention: convention.value,
    };
  });

  private readonly answer = signal<{ question: object; levels: Levels } | undefined>(undefined);
  /** The latest, which are of other sound unless `isCurrent`. */
  readonly levels = computed(() => this.answer.value?.levels);
  readonly isCurrent = computed(() => this.answer.value?.question === this.question.value);

  constructor(private readonly workspace: Workspace) {
    effect(() => {
      const isOnShow = workspace.panel.value === LEVELS_PANEL && workspace.showsPanel.value;
      if (!isOnShow || this.question.value === this.answer.peek()?.question) return undefined;
      const stopWaiting = afterPause(PAUSE_MS, () => this.measure());
      return () => {
        stopWaiting();
        this.handle.cancel();
      };
    });
  }

  async measure(): Promise<void> {
    const { document, activity } = this.workspace;
    const question = this.question.peek();
    const { stage, span, channels } = question;
    const input = {
      sound: document.sounds.portable(stage),
      span,
      channels,
      layout: document.layoutOf(stage),
    };
    const levels = await activity.run(
      'Measure the levels',
      (job) => levelWorker.run('measure', input, job),
      this.handle,
    );
    if (levels) this.answer.value = { question, levels };
  }
}
