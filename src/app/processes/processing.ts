import { batch, effect, signal, untracked } from '@preact/signals-core';
import { isSameShape, wholeSpan } from '../../audio/recording';
import { mappedSample } from '../../audio/time-map';
import { isCancellation, messageOf } from '../../core/errors';
import { unlessCancelled, type Job } from '../../core/job';
import { intersection, widened } from '../../core/span';
import type { History } from '../../edit/history';
import type { ProcessOperation } from '../../edit/operation';
import { lineOf } from '../../edit/process-options';
import { moveBetween } from '../../flow/moves';
import type { Settings } from '../../flow/parameters';
import type { Process } from '../../flow/process';
import { lastingSettings } from '../../flow/settings';
import { processNamed } from '../../processes/registry';
import { TaskHandle } from '../activity';
import { afterPause } from '../after-pause';
import { pickFile, pickFiles } from '../download';
import { openSource } from '../opening';
import { fileSound } from '../sound/sounds';
import type { Workspace } from '../workspace';
import { runOnFiles, type FileOutcome } from './batch';
import { Trial, type Outcome } from './trial';

export const PROCESS_PANEL = 'process';

/** A slider that is still moving starts no work. */
const PAUSE_MS = 60;
/** How much is played on each side of a join. */
const AROUND_JOIN_SECONDS = 1.5;

/** Whether an outcome lies on the document's own axes, so that it can be seen and heard in its place. */
export function isInPlace({ original, edited }: Outcome): boolean {
  return isSameShape(original.shape, edited.shape) && !moveBetween(original, edited);
}

/** Trying a process, applying it, and changing one that was applied. */
export class Processing {
  readonly trial = signal<Trial | undefined>(undefined);
  readonly isApplying = signal(false);
  /** Of the last run on other files. */
  readonly fileOutcomes = signal<readonly FileOutcome[]>([]);
  readonly measuring = new TaskHandle();
  private readonly lastSettings = new Map<Process, Settings>();
  private previewing: Promise<unknown> = Promise.resolve();

  constructor(private readonly workspace: Workspace) {
    effect(() => {
      const trial = this.trial.value;
      if (!trial) return undefined;
      const history = trial.document.history.value;
      if (trial.document !== workspace.document || trial.indexIn(history) < 0)
        return untracked(() => this.close());
      if (workspace.panel.value !== PROCESS_PANEL || !workspace.showsPanel.value)
        return untracked(() => this.withdrawPreview(trial));
      if (this.isApplying.value) return undefined;
      const draft = trial.draft.value;
      void trial.named.value;
      if (typeof draft === 'string') return untracked(() => this.fail(trial, draft));
      return afterPause(
        PAUSE_MS,
        async () => void (this.previewing = this.preview(trial, history)),
      );
    });
    effect(() => this.followPlayhead());
  }

  /** Opens a process's panel, with the settings that it last had unless others are given. */
  open(definition: Process, settings?: Settings): void {
    this.show(
      new Trial(
        this.workspace.document,
        definition,
        settings ?? this.lastSettings.get(definition) ?? definition.suggested ?? {},
      ),
    );
  }

  /** Opens the panel on a step of the history. */
  change(operation: ProcessOperation): void {
    this.show(
      new Trial(
        this.workspace.document,
        processNamed(operation.name),
        operation.settings,
        operation,
      ),
    );
  }

  close(): void {
    const trial = this.trial.peek();
    if (!trial) return;
    const { definition, entry, settings } = trial;
    if (!entry)
      this.lastSettings.set(definition, lastingSettings(definition.parameters, settings.peek()));
    batch(() => {
      this.withdrawPreview(trial);
      this.trial.value = undefined;
      this.fileOutcomes.value = [];
    });
  }

  /** Applies the open trial, or at once a process with its usual settings. Says whether it took effect. */
  async apply(definition?: Process): Promise<boolean> {
    const { document, activity } = this.workspace;
    const trial = definition ? new Trial(document, definition, {}) : this.trial.peek();
    const draft = trial?.draft.peek();
    if (!trial || !draft || this.isApplying.peek()) return false;
    const obstacle =
      typeof draft === 'string' ? draft : !trial.entry && document.lockAgainst(draft);
    if (obstacle) {
      activity.notify('info', obstacle);
      return false;
    }
    this.isApplying.value = true;
    const isApplied = await document.revise(trial.definition.title, async (history, job) => {
      await unlessCancelled(this.previewing, job);
      const { operation } = await trial.decide(history, job);
      const entry = { operation, enabled: true };
      return trial.entry
        ? history.update(trial.indexIn(history), entry, job)
        : history.add(operation, job);
    });
    // Only now, so that the picture goes from the preview to the same sound.
    if (isApplied && trial === this.trial.peek()) this.close();
    this.isApplying.value = false;
    if (isApplied && trial.definition.scope === 'span' && !trial.entry)
      document.selection.value = undefined;
    return isApplied;
  }

  /** Plays the selection, or for a step that moves sound the result round the place that it changes. */
  listen(): void {
    const { player, document } = this.workspace;
    const outcome = this.trial.peek()?.outcome.peek();
    if (!outcome || isInPlace(outcome)) return player.play(this.trial.peek()?.target.peek()?.span);
    const { original, edited } = outcome;
    const map = moveBetween(original, edited)?.map ?? [];
    const whole = wholeSpan(edited.shape);
    const joins = { startSample: map[0]?.to.endSample, endSample: map.at(-1)?.to.startSample ?? 0 };
    const around =
      map.length > 1 &&
      intersection(
        widened(joins, Math.round(AROUND_JOIN_SECONDS * edited.shape.sampleRate)),
        whole,
      );
    const from =
      map.length > 0 ? mappedSample(map, player.position.peek()) : player.position.peek();
    player.audition(document.sounds.recording(edited), around || whole, around ? undefined : from);
  }

  async chooseFile(trial: Trial, key: string): Promise<void> {
    const blob = await pickFile();
    if (!blob) return;
    await this.workspace.activity.run(`Open ${blob.name}`, async (job) => {
      const { file } = await openSource(this.workspace, blob, blob.name, job);
      trial.setFile(key, blob.name, fileSound(file));
    });
  }

  /** Runs the trial's settings on other files. Only a cut or a trim takes its span along. */
  async runOnOtherFiles(trial: Trial): Promise<void> {
    const draft = trial.draft.peek();
    if (typeof draft === 'string') return;
    const span = trial.definition.scope === 'span' ? draft.span : undefined;
    const lines = [lineOf({ ...draft, span, channels: undefined }, trial.shape)];
    const files = await pickFiles();
    if (files.length === 0) return;
    this.fileOutcomes.value = [];
    await runOnFiles(
      this.workspace.activity,
      files,
      { lines, named: trial.named.peek() },
      (outcome) => {
        this.fileOutcomes.value = [...this.fileOutcomes.peek(), outcome];
      },
    );
  }

  private show(trial: Trial): void {
    batch(() => {
      this.close();
      this.trial.value = trial;
      this.workspace.showPanel(PROCESS_PANEL);
    });
  }

  private async preview(trial: Trial, history: History): Promise<void> {
    const work = async (job: Job): Promise<void> => {
      try {
        const outcome = await trial.decide(history, job);
        job.signal?.throwIfAborted();
        batch(() => {
          trial.outcome.value = outcome;
          trial.problem.value = undefined;
          trial.document.shown.preview.value = isInPlace(outcome) ? outcome : undefined;
        });
      } catch (error) {
        if (!isCancellation(error) && !job.signal?.aborted) this.fail(trial, messageOf(error));
      }
    };
    await this.workspace.activity.run(`${trial.definition.title}: measuring`, work, this.measuring);
  }

  private fail(trial: Trial, problem: string): void {
    this.withdrawPreview(trial);
    trial.outcome.value = undefined;
    trial.problem.value = problem;
  }

  private withdrawPreview({ document: { shown } }: Trial): void {
    this.measuring.cancel();
    if (shown.preview.peek()) shown.monitor.value = 'edited';
    shown.preview.value = undefined;
  }

  private followPlayhead(): void {
    const [trial, { player }] = [this.trial.value, this.workspace];
    if (!trial || trial.entry || player.isPlaying.value) return;
    for (const [key, parameter] of Object.entries(trial.definition.parameters)) {
      if (parameter.type === 'position' && parameter.follows)
        trial.set({ [key]: player.position.value });
    }
  }
}
