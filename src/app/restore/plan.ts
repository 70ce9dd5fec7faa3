import { computed, signal } from '@preact/signals-core';
import { stepOf, type Job } from '../../core/job';
import type { Fault, Proposal } from '../../diagnosis/faults';
import type { History } from '../../edit/history';
import type { Stage } from '../../flow/stage';
import { processNamed } from '../../processes/registry';
import type { EditorDocument } from '../document';
import { Trial } from '../processes/trial';

/** A proposed step, which can be changed or dropped. */
export class PlannedStep {
  readonly isKept = signal(true);

  constructor(
    readonly fault: Fault,
    readonly trial: Trial,
  ) {}
}

/** What an examination proposes for the sound of one stage. */
export class Plan {
  readonly steps: readonly PlannedStep[];
  readonly kept = computed(() => this.steps.filter(({ isKept }) => isKept.value));
  /** The step that is seen and heard by itself, and whose settings show. */
  readonly chosen = signal<PlannedStep | undefined>(undefined);

  constructor(
    document: EditorDocument,
    readonly basis: Stage,
    proposals: readonly Proposal[],
  ) {
    let input = basis;
    this.steps = proposals.map(({ fault, operation }) => {
      const trial = new Trial(document, processNamed(operation.name), operation.settings);
      trial.ownTarget.value = operation.channels ? { channels: operation.channels } : {};
      const [draft, edited] = [trial.draft.peek(), document.sounds.stages.after(input, operation)];
      if (typeof draft !== 'string')
        trial.outcome.value = { draft, operation, input, original: input, edited };
      input = edited;
      return new PlannedStep(fault, trial);
    });
  }

  /** The history with the kept steps added. A step is measured anew only if it, or one before it, has changed. */
  async appliedTo(start: History, job: Job): Promise<History> {
    const kept = this.kept.peek();
    let history = start;
    for (const [index, { trial }] of kept.entries()) {
      const outcome = await trial.decide(
        history,
        stepOf(job, index / kept.length, (index + 1) / kept.length),
      );
      job.signal?.throwIfAborted();
      trial.outcome.value = outcome;
      history = await history.add(outcome.operation, job);
    }
    return history;
  }
}
