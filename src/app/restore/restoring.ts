import { computed, effect, signal, untracked } from '@preact/signals-core';
import { isCancellation, messageOf } from '../../core/errors';
import type { Job } from '../../core/job';
import { diagnose } from '../../diagnosis/diagnose';
import type { Fault, FaultKind } from '../../diagnosis/faults';
import { TaskHandle } from '../activity';
import { afterPause } from '../after-pause';
import { perDocument, type EditorDocument } from '../document';
import type { Pair } from '../sound/comparison';
import type { Workspace } from '../workspace';
import { Plan } from './plan';

export const RESTORE_PANEL = 'restore';

/** A slider that is still moving starts no work. */
const PAUSE_MS = 60;

const planOf = perDocument(() => signal<Plan | undefined>(undefined));

/** Examining the open document, trying what is proposed, and applying it. */
export class Restoring {
  readonly examining = new TaskHandle();
  /** How far the examination has come. */
  readonly progress = signal<{ seeking: FaultKind; found: readonly Fault[] } | undefined>(
    undefined,
  );
  /** Why the steps cannot be applied as they are set. */
  readonly problem = signal<string | undefined>(undefined);
  readonly isApplying = signal(false);
  private readonly measuring = new TaskHandle();

  /** A plan holds for the sound that was examined, so an edit hides it and undo brings it back. */
  readonly plan = computed(() => {
    const { document } = this.workspace;
    const plan = planOf(document).value;
    return plan?.basis === document.history.value.stage ? plan : undefined;
  });

  private readonly shownPlan = computed(() =>
    this.workspace.panel.value === RESTORE_PANEL ? this.plan.value : undefined,
  );

  constructor(private readonly workspace: Workspace) {
    effect(() => {
      void workspace.document;
      return () => this.examining.cancel();
    });
    effect(() => {
      const { document } = workspace;
      return this.shownPlan.value && (() => this.withdrawPreview(document));
    });
    effect(() => {
      const plan = this.shownPlan.value;
      if (!plan?.steps.length || this.isApplying.value)
        return untracked(() => this.measuring.cancel());
      void [
        plan.chosen.value,
        plan.kept.value.map(({ trial }) => [trial.draft.value, trial.named.value]),
      ];
      return afterPause(PAUSE_MS, () => this.preview(plan));
    });
  }

  async examine(): Promise<void> {
    const { document, activity, workers } = this.workspace;
    const work = async (job: Job): Promise<void> => {
      await document.settled();
      const [basis, channels] = [document.history.peek().stage, document.editedChannels.peek()];
      const proposals = await diagnose((kind, earlier, share) => {
        this.progress.value = { seeking: kind, found: earlier.map(({ fault }) => fault) };
        const stage = document.sounds.stages.afterAll(
          earlier.map(({ operation }) => operation),
          basis,
        );
        return workers.decisions.run(
          'examine',
          { sound: document.sounds.portable(stage), kind, channels },
          share,
        );
      }, job);
      planOf(document).value = new Plan(document, basis, proposals);
    };
    this.discard();
    await activity.run('Examine the recording', work, this.examining);
  }

  discard(): void {
    planOf(this.workspace.document).value = undefined;
    this.progress.value = this.problem.value = undefined;
  }

  /** Each kept step becomes a step of the history. If one fails, none does. */
  async apply(): Promise<void> {
    const plan = this.plan.peek();
    if (!plan || this.isApplying.peek()) return;
    this.isApplying.value = true;
    await this.workspace.document.revise('Restore', (history, job) => plan.appliedTo(history, job));
    this.isApplying.value = false;
  }

  private async preview(plan: Plan): Promise<void> {
    const { document, activity } = this.workspace;
    const work = async (job: Job): Promise<void> => {
      try {
        const { stage } = await plan.appliedTo(document.history.peek(), job);
        job.signal?.throwIfAborted();
        const chosen = plan.chosen.peek();
        const own: Pair | undefined = chosen?.isKept.peek()
          ? chosen.trial.outcome.peek()
          : undefined;
        document.shown.preview.value = own ?? { original: plan.basis, edited: stage };
        this.problem.value = undefined;
      } catch (error) {
        if (isCancellation(error) || job.signal?.aborted) return;
        this.withdrawPreview(document);
        this.problem.value = messageOf(error);
      }
    };
    await activity.run('Restore: measuring', work, this.measuring);
  }

  private withdrawPreview({ shown }: EditorDocument): void {
    this.measuring.cancel();
    if (shown.preview.peek()) shown.monitor.value = 'edited';
    shown.preview.value = undefined;
  }
}
