import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
import type { AudioFile } from '../audio/audio-file';
import { differences, NO_EDITS, overlayWithin } from '../audio/overlay';
import type { EditedChunk, Overlay } from '../audio/overlay';
import { shapeOf, type Recording } from '../audio/recording';
import type { Job } from '../core/job';
import { range } from '../core/numbers';
import type { Span } from '../core/span';
import { stemOf } from '../core/words';
import { History } from '../edit/history';
import { checkOperation, describeOperation, type Operation } from '../edit/operation';
import type { Region } from '../edit/region';
import { ambisonicOrder, type Convention } from '../spatial/conventions';
import { statedConvention } from '../spatial/file-convention';
import type { Activity } from './activity';
import type { Display } from './display';
import type { Engine } from './engine';
import { uniqueId } from './unique-id';
import { Viewport } from './viewport';
import type { PortableSound } from './workers/portable';
import type { Workers } from './workers/workers';

/** A recording as it was opened. */
export interface Source {
  readonly name: string;
  /** The file's own bytes. */
  readonly blob: Blob;
  readonly file: AudioFile;
  /** A demo's line on what to try. */
  readonly hint?: string;
}

export interface Services {
  readonly activity: Activity;
  readonly display: Display;
  readonly engine: Engine;
  readonly workers: Workers;
}

/** Told of every change to the history, with the chunks it altered. The queue waits for it. */
export type ChangeListener = (altered: readonly EditedChunk[]) => unknown;

/** An open recording: its source, the history of its edits, and what is chosen in it. */
export class EditorDocument {
  readonly id = uniqueId();
  readonly file: AudioFile;
  readonly viewport: Viewport;
  readonly history: ReadonlySignal<History>;
  readonly selection = signal<Region | undefined>(undefined);
  /** The channels that new strokes and selections act on. */
  readonly editedChannels: Signal<readonly number[]>;
  /** How the channels are to be read, or undefined if they are not Ambisonic. */
  readonly convention: Signal<Convention | undefined>;
  /** The source and the edited sound as they are at each read, which a worker carries out. */
  readonly original: Recording;
  readonly edited: Recording;
  /** The history as it was when a project file was last saved. */
  savedHistory?: History;

  private readonly current: Signal<History>;
  private readonly listeners = new Set<ChangeListener>();
  private queue: Promise<unknown> = Promise.resolve();
  private knownFingerprint?: Promise<string>;

  constructor(
    readonly source: Source,
    private readonly services: Services,
  ) {
    const { file } = source;
    const { display } = services;
    this.file = file;
    this.viewport = new Viewport(file, display.width, display.scale);
    this.editedChannels = signal(range(file.channelCount));
    this.convention = signal(conventionOf(file));
    this.current = signal(History.empty(file, (...work) => this.perform(...work)));
    this.history = computed(() => this.current.value);
    this.original = this.remote(() => this.soundWith(NO_EDITS));
    this.edited = this.remote((span) => this.sound(span));
  }

  /** The name without its extension, for naming exports. */
  get stem(): string {
    return stemOf(this.source.name);
  }

  fingerprint(): Promise<string> {
    if (!this.knownFingerprint) {
      const sound = this.soundWith(NO_EDITS);
      this.knownFingerprint = this.services.workers.output.run('fingerprint', sound);
      this.knownFingerprint.catch(() => (this.knownFingerprint = undefined));
    }
    return this.knownFingerprint;
  }

  /** The edited sound for a worker. Give a span where only that will be read, to post less. */
  sound(span?: Span): PortableSound {
    const { overlay } = this.current.peek();
    return this.soundWith(span ? overlayWithin(overlay, span) : overlay);
  }

  /** Why the choice of channels rules an operation out, if it does. */
  lockAgainst(operation: Operation): string | undefined {
    const edited = this.editedChannels.peek();
    if (operation.kind === 'repair') return undefined;
    if (operation.kind === 'scene') {
      if (edited.length === this.file.channelCount) return undefined;
      return 'A source lies in every channel. Unlock them all under "Edits act on" to apply the mix.';
    }
    if (this.viewport.channels.peek().some((channel) => edited.includes(channel))) return undefined;
    return 'The channel on show is locked. Unlock it under "Edits act on", or show another.';
  }

  /** Adds an operation as one undo step. Says whether it took effect. */
  apply(operation: Operation): Promise<boolean> {
    return this.revise(describeOperation(operation), (history, job) => {
      checkOperation(operation, this.file);
      return history.add(operation, job);
    });
  }

  /** Changes the history, after all changes asked for earlier. Says whether it took effect. */
  async revise(
    label: string,
    next: (history: History, job: Job) => History | Promise<History>,
  ): Promise<boolean> {
    const earlier = this.queue;
    const done = this.services.activity.run(label, async (job) => {
      await earlier;
      const before = this.current.peek();
      const after = await next(before, job);
      job.signal?.throwIfAborted();
      this.current.value = after;
      const altered = differences(before.overlay, after.overlay);
      await Promise.all([...this.listeners].map((listener) => listener(altered)));
      return true;
    });
    this.queue = done;
    return (await done) ?? false;
  }

  /** Resolves once every change asked for so far has ended. */
  async settled(): Promise<void> {
    await this.queue;
  }

  /** Returns a function that stops listening. */
  onChange(listener: ChangeListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private async perform(operation: Operation, basis: Overlay, job: Job): Promise<Overlay> {
    const { activity, workers } = this.services;
    const wanted = this.services.engine.name.peek();
    const input = { sound: this.soundWith(basis), operation, engine: wanted };
    const { change, engine } = await workers.edits.run('perform', input, job);
    if (engine !== wanted)
      activity.notify('info', 'WebGPU failed, so the CPU engine made this edit.');
    return change;
  }

  private soundWith(overlay: Overlay): PortableSound {
    return { fileId: this.id, file: this.file, overlay };
  }

  private remote(soundFor: (span: Span) => PortableSound): Recording {
    return {
      ...shapeOf(this.file),
      read: (channel, start, length) => {
        const sound = soundFor({ startSample: start, endSample: start + length });
        return this.services.workers.samples.run('read', { sound, channel, start, length });
      },
    };
  }
}

/** A file that has a whole sphere's channels and does not say otherwise is taken for AmbiX. */
function conventionOf(file: AudioFile): Convention | undefined {
  return statedConvention(file) ?? (ambisonicOrder(file.channelCount) ? 'ambix' : undefined);
}
