import { batch, computed, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
import type { AudioFile, ChannelLayout, Marker } from '../audio/audio-file';
import { isSameShape, type Recording, type RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import { remembered } from '../core/memo';
import { range } from '../core/numbers';
import { lengthOf, mergedSpans, type Span } from '../core/span';
import { stemOf } from '../core/words';
import { followed } from '../edit/follow';
import { History } from '../edit/history';
import { describeOperation, type Operation, type ProcessOperation } from '../edit/operation';
import type { Region } from '../edit/region';
import { regionIfKept } from '../edit/region-move';
import { alterationsBetween } from '../flow/alterations';
import { haveSameChannels, moveBetween } from '../flow/moves';
import type { Move } from '../flow/operation-kind';
import type { Stage } from '../flow/stage';
import { processNamed } from '../processes/registry';
import { ambisonicOrder, type Convention } from '../spatial/conventions';
import { layoutStating, statedConvention } from '../spatial/file-convention';
import type { Services } from './services';
import { BackgroundRendering } from './sound/background';
import { Comparison } from './sound/comparison';
import { remoteRecording, Sounds } from './sound/sounds';
import type { SourceIdentity } from './source-identity';
import { uniqueId } from './unique-id';
import { Viewport } from './viewport';
import type { PortableSound } from './workers/portable-sound';

/** A recording as it was opened. */
export interface Source {
  readonly name: string;
  /** The file's own bytes. */
  readonly blob: Blob;
  readonly file: AudioFile;
  readonly identity: SourceIdentity;
  /** A demo's line on what to try. */
  readonly hint?: string;
}

/** An edit of up to so many samples is rendered before it counts, with progress, cancel and its errors. */
const MOST_SAMPLES_AT_ONCE = 1 << 20;

/** An open recording: its source, the history of its edits, and what is chosen in it. */
export class EditorDocument {
  readonly id = uniqueId();
  readonly file: AudioFile;
  readonly sounds: Sounds;
  readonly history: ReadonlySignal<History>;
  /** What is seen and heard. */
  readonly shown: Comparison;
  readonly background: BackgroundRendering;
  readonly viewport: Viewport;
  readonly selection = signal<Region | undefined>(undefined);
  /** The channels that new strokes and selections act on. */
  readonly editedChannels: Signal<readonly number[]>;
  /** How the channels are to be read, or undefined if they are not Ambisonic. */
  readonly convention: Signal<Convention | undefined>;
  /** Work in a panel that is not yet an edit, as plain JSON by the panel's id. It is saved with the edits. */
  readonly panels = signal<Readonly<Record<string, unknown>>>({});
  /** The history as it was when a project file was last saved. */
  savedHistory?: History;

  private readonly current: Signal<History>;
  private readonly currentShape: Signal<RecordingShape>;
  private readonly changeListeners = new Set<() => unknown>();
  private readonly moveListeners = new Set<(move: Move) => void>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly source: Source,
    private readonly services: Services,
  ) {
    this.file = source.file;
    this.sounds = new Sounds(source.file, services);
    const { stages, flow } = this.sounds;
    this.current = signal(
      History.empty(stages, (draft, input, job) => this.decide(draft, input, job)),
    );
    this.currentShape = signal(stages.source.shape);
    this.history = computed(() => this.current.value);
    this.shown = new Comparison(this.history, this.sounds, services);
    this.background = new BackgroundRendering(flow);
    this.viewport = new Viewport(this.currentShape, services.display.width, services.display.scale);
    this.editedChannels = signal(range(source.file.channelCount));
    this.convention = signal(conventionOf(stages.source));
  }

  /** Of the edited sound. It is the same object until a step changes it, and reading it subscribes. */
  get shape(): RecordingShape {
    return this.currentShape.value;
  }

  get markers(): readonly Marker[] {
    return this.history.value.stage.markers;
  }

  /** The edited sound as it is at each read. */
  get edited(): Recording {
    return remoteRecording(this.services, (span) => this.sound(span));
  }

  /** The name without its extension, for naming exports. */
  get stem(): string {
    return stemOf(this.source.name);
  }

  /** The edited sound for a worker. Give a span where only that will be read, to post less. */
  sound(span?: Span): PortableSound {
    return this.sounds.portable(this.current.peek().stage, span);
  }

  /** What a stage's channels are, with the Ambisonic convention that was chosen for them. */
  layoutOf({ shape, layout }: Stage): ChannelLayout {
    const convention = shape.channelCount === this.shape.channelCount && this.convention.peek();
    return convention ? { ...layout, ...layoutStating(convention) } : layout;
  }

  /** Makes a process's findings for the sound of a stage. `files` has the sound of each setting that names one. */
  decide(
    draft: ProcessOperation,
    input: Stage,
    job: Job,
    files: Readonly<Record<string, PortableSound>> = {},
  ): Promise<ProcessOperation> {
    const question = {
      sound: this.sounds.portable(input),
      draft,
      files,
      layout: this.layoutOf(input),
      markers: input.markers,
    };
    return this.services.workers.decisions.run('decide', question, job);
  }

  /** Why the choice of channels rules an operation out, if it does. */
  lockAgainst(operation: Operation): string | undefined {
    const edited = this.editedChannels.peek();
    if (operation.kind === 'repair' || operation.kind === 'markers') return undefined;
    if (operation.kind === 'process' && processNamed(operation.name).scope !== 'sound')
      return undefined;
    if (operation.kind === 'scene') {
      if (edited.length === this.shape.channelCount) return undefined;
      return 'A source lies in every channel. Unlock them all under "Edits act on" to apply the mix.';
    }
    if (this.viewport.channels.peek().some((channel) => edited.includes(channel))) return undefined;
    return 'The channel on show is locked. Unlock it under "Edits act on", or show another.';
  }

  /** Adds an operation on the sound as it is now, as one undo step. Says whether it took effect. */
  apply(operation: Operation): Promise<boolean> {
    const seen = this.current.peek().stage;
    return this.revise(describeOperation(operation), async (history, job) => {
      // A cut that was ahead in the queue may have moved the sound.
      const { stage } = history;
      const drift = {
        move: moveBetween(seen, stage),
        hasOtherChannels: !haveSameChannels(seen, stage),
      };
      const placed = await followed(operation, drift, stage, this.decide.bind(this), job);
      const next = await history.add(placed, job);
      const blocks =
        placed.kind === 'process' ? [] : (next.stage.made?.step.rendering?.blocks ?? []);
      const length = blocks.reduce((sum, block) => sum + lengthOf(block), 0);
      if (length <= MOST_SAMPLES_AT_ONCE) await this.sounds.flow.prepare(next.stage, blocks, job);
      return next;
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
      const after = await next(this.current.peek(), job);
      job.signal?.throwIfAborted();
      this.goTo(after);
      await this.announce();
      return true;
    });
    this.queue = done;
    return (await done) ?? false;
  }

  /** Keeps a panel's work, or with undefined forgets it. */
  keepPanel(id: string, work: unknown): void {
    this.panels.value = { ...this.panels.peek(), [id]: work };
    this.announceAgain();
  }

  /** Tells the listeners of `onChange` to save, in its turn among the changes. */
  announceAgain(): void {
    this.queue = this.queue.then(() => this.announce());
  }

  /** Resolves once every change asked for so far has ended. */
  async settled(): Promise<void> {
    await this.queue;
  }

  /** Told of every change to what is saved. The queue waits for it. Returns a function that stops listening. */
  onChange(listener: () => unknown): () => void {
    this.changeListeners.add(listener);
    return () => this.changeListeners.delete(listener);
  }

  /** Told when a cut or the like has moved the sound. Returns a function that stops listening. */
  onMove(listener: (move: Move) => void): () => void {
    this.moveListeners.add(listener);
    return () => this.moveListeners.delete(listener);
  }

  private announce(): Promise<unknown> {
    return Promise.all([...this.changeListeners].map((listener) => listener()));
  }

  private goTo(history: History): void {
    const [before, after] = [this.current.peek().stage, history.stage];
    const move = moveBetween(before, after);
    batch(() => {
      this.current.value = history;
      if (move || !isSameShape(before.shape, after.shape))
        this.currentShape.value = { ...after.shape };
      if (before.shape.channelCount !== after.shape.channelCount)
        this.editedChannels.value = range(after.shape.channelCount);
      if (before.layout !== after.layout) this.convention.value = conventionOf(after);
      if (move) this.follow(move);
    });
    this.background.start(after, mergedSpans(alterationsBetween(before, after)));
  }

  private follow(move: Move): void {
    const selection = this.selection.peek();
    this.selection.value = selection && regionIfKept(selection, move);
    this.viewport.follow(move);
    for (const listener of this.moveListeners) listener(move);
  }
}

/** A sound that has a whole sphere's channels and does not say otherwise is taken for AmbiX. */
function conventionOf({ layout, shape: { channelCount } }: Stage): Convention | undefined {
  return (
    statedConvention({ layout, channelCount }) ??
    (ambisonicOrder(channelCount) ? 'ambix' : undefined)
  );
}

/** State that each document has its own of, made when it is first asked for. */
export function perDocument<State>(
  make: (document: EditorDocument) => State,
): (document: EditorDocument) => State {
  const states = new WeakMap<EditorDocument, State>();
  return (document) => remembered(states, document, () => make(document));
}
