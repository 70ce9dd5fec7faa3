import { batch, computed, signal, type Signal } from '@preact/signals-core';
import type { RecordingShape } from '../../audio/recording';
import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import type { History } from '../../edit/history';
import type { ProcessOperation } from '../../edit/operation';
import type { Settings } from '../../flow/parameters';
import type { Process } from '../../flow/process';
import { isRequired, withDefaults } from '../../flow/settings';
import type { Stage } from '../../flow/stage';
import type { EditorDocument } from '../document';
import type { PortableSound } from '../workers/portable-sound';
import { soundsNamedBy } from './named-sounds';
import { targetOf, type Target } from './target';

/** A decided operation, and the sound without it and with it. */
export interface Outcome {
  readonly draft: ProcessOperation;
  readonly operation: ProcessOperation;
  readonly input: Stage;
  readonly original: Stage;
  readonly edited: Stage;
}

/** One process being set up on one document: a new step, or a change to `entry`. */
export class Trial {
  readonly settings: Signal<Settings>;
  /** The sound of each file that a setting names, by that name. */
  readonly named = signal<ReadonlyMap<string, PortableSound>>(new Map());
  /** Where a step that is being changed acts. A new one follows the selection. */
  readonly ownTarget: Signal<Target | undefined>;
  /** The latest, which may be of earlier settings. */
  readonly outcome = signal<Outcome | undefined>(undefined);
  /** Why the settings cannot be applied. */
  readonly problem = signal<string | undefined>(undefined);

  readonly target = computed((): Target | undefined => {
    const { selection, editedChannels, shape } = this.document;
    const channels = editedChannels.value;
    const region = selection.value && { ...selection.value, channels };
    return this.ownTarget.value ?? targetOf(this.definition, region, channels, shape);
  });

  /** The undecided operation, or in words what it still lacks. */
  readonly draft = computed((): ProcessOperation | string => {
    const { name, parameters } = this.definition;
    const [settings, target] = [withDefaults(parameters, this.settings.value), this.target.value];
    const missing = Object.entries(parameters).find(
      ([key, one]) => isRequired(one) && settings[key] === undefined,
    );
    if (!target) return 'Select a span of time first.';
    return missing
      ? `Set “${missing[1].label}” first.`
      : { kind: 'process', name, settings, ...target };
  });

  constructor(
    readonly document: EditorDocument,
    readonly definition: Process,
    settings: Settings,
    readonly entry?: ProcessOperation,
  ) {
    this.settings = signal(withDefaults(definition.parameters, settings));
    const { span, channels, mask } = entry ?? {};
    this.ownTarget = signal(
      entry && { ...(span && { span }), ...(channels && { channels }), ...(mask && { mask }) },
    );
  }

  /** Of the sound that the step acts on. */
  get shape(): RecordingShape {
    const history = this.document.history.value;
    return history.stageBefore(Math.max(0, this.indexIn(history))).shape;
  }

  set(changes: Settings): void {
    this.settings.value = withDefaults(this.definition.parameters, {
      ...this.settings.peek(),
      ...changes,
    });
  }

  setFile(key: string, name: string, sound: PortableSound): void {
    batch(() => {
      this.named.value = new Map(this.named.peek()).set(name, sound);
      this.set({ [key]: name });
    });
  }

  /** The place of the step in the list, which is −1 once a step that is being changed has gone. */
  indexIn(history: History): number {
    return this.entry
      ? history.entries.findIndex(({ operation }) => operation === this.entry)
      : history.position;
  }

  /** Measures only where the sound, the selection or a setting that the findings depend on has changed. */
  async decide(history: History, job: Job): Promise<Outcome> {
    const [draft, index, last] = [this.draft.peek(), this.indexIn(history), this.outcome.peek()];
    if (typeof draft === 'string') throw new InputError(draft);
    if (index < 0) throw new InputError('That step is no longer in the history.');
    const input = history.stageBefore(index);
    const operation = await this.operationFor(draft, input, last, job);
    if (!this.entry) {
      return {
        draft,
        operation,
        input,
        original: input,
        edited: this.document.sounds.stages.after(input, operation),
      };
    }
    const edited = (await history.update(index, { operation, enabled: true }, job)).stage;
    const isInPlace = this.definition.scope === 'sound';
    const without = isInPlace
      ? await history.update(index, { operation, enabled: false }, job)
      : history;
    return { draft, operation, input, original: without.stage, edited };
  }

  private async operationFor(
    draft: ProcessOperation,
    input: Stage,
    last: Outcome | undefined,
    job: Job,
  ): Promise<ProcessOperation> {
    if (last?.input === input && last.draft === draft) return last.operation;
    const { parameters, findings } = this.definition;
    if (!findings) return draft;
    const questionOf = ({ settings, span, channels, mask }: ProcessOperation): string =>
      JSON.stringify([
        Object.keys(parameters).map((key) => parameters[key].live || settings[key]),
        span,
        channels,
        mask,
      ]);
    const earlier = last?.input === input ? last.operation : this.entry;
    if (earlier && questionOf(earlier) === questionOf(draft))
      return { ...draft, findings: earlier.findings };
    return this.document.decide(
      { ...draft, findings: earlier?.findings },
      input,
      job,
      soundsNamedBy(draft, this.named.peek()),
    );
  }
}
