import { computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { isSameShape, type Recording } from '../../audio/recording';
import type { Span } from '../../core/span';
import type { History } from '../../edit/history';
import { alterationsBetween, everythingIn, type Alteration } from '../../flow/alterations';
import type { Stage } from '../../flow/stage';
import type { Services } from '../services';
import type { PortableSound } from '../workers/portable-sound';
import { remoteRecording, type Sounds } from './sounds';

export type Monitor = 'edited' | 'original' | 'removed';

/** Two stages of one shape. */
export interface Pair {
  readonly original: Stage;
  readonly edited: Stage;
}

/** What is seen and heard: the edited sound, the original, or their difference. */
export class Comparison {
  readonly monitor = signal<Monitor>('edited');
  /** While a process is being tried, the sound without it and with it. */
  readonly preview = signal<Pair | undefined>(undefined);
  readonly edited = computed(() => this.fittingPreview()?.edited ?? this.history.value.stage);
  readonly original = computed(
    () => this.fittingPreview()?.original ?? this.history.value.originalStage,
  );

  /** One stage, or two whose difference it is. */
  readonly stages = computed((): readonly Stage[] => {
    const monitor = this.monitor.value;
    return monitor === 'removed' ? [this.original.value, this.edited.value] : [this[monitor].value];
  });

  constructor(
    private readonly history: ReadonlySignal<History>,
    private readonly sounds: Sounds,
    private readonly services: Services,
  ) {}

  /** As it is at each read. */
  get recording(): Recording {
    return remoteRecording(this.services, (span) => this.sound(span));
  }

  /** For a worker. Give a span where only that will be read, to post less. */
  sound(span?: Span): PortableSound {
    const [first, second] = this.stages.peek();
    return second ? this.sounds.removed(first, second, span) : this.sounds.portable(first, span);
  }

  /** Tells where the sound may differ, each time that it does. Returns a function that stops listening. */
  onChange(listener: (altered: readonly Alteration[]) => void): () => void {
    let last = this.stages.peek();
    return effect(() => {
      const [before, after] = [last, this.stages.value];
      last = after;
      const altered =
        before.length === after.length
          ? after.flatMap((stage, at) =>
              stage === before[at] ? [] : alterationsBetween(before[at], stage),
            )
          : everythingIn(...before, ...after);
      if (altered.length > 0) untracked(() => listener(altered));
    });
  }

  /** A preview lags behind a cut for a moment. */
  private fittingPreview(): Pair | undefined {
    const preview = this.preview.value;
    return preview && isSameShape(preview.edited.shape, this.history.value.stage.shape)
      ? preview
      : undefined;
  }
}
