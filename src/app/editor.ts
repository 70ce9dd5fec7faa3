import { batch, effect, signal, type Signal } from '@preact/signals-core';
import { messageOf } from '../core/errors';
import { unlessCancelled, type Job } from '../core/job';
import type { Operation } from '../edit/operation';
import { sampleToX } from '../view/time-axis';
import { Activity } from './activity';
import { Autosave, type Resumed } from './autosave/autosave';
import { Recovery } from './autosave/recovery';
import { commandsOf, type Commands } from './commands';
import { SCRATCHED_RECORD_DEMO } from './demos/scratched-record';
import { Display } from './display';
import { EditorDocument, type Services } from './document';
import { Engine, type EngineName } from './engine';
import { demoSource } from './opening';
import { Player } from './playback/player';
import { Probe } from './probe';
import { saveProject } from './projects';
import { Selecting } from './selecting';
import { Tools } from './tools/tools';
import { Workers } from './workers/workers';
import { removeOldExports } from './workers/write-file';

export type Dialog = 'export' | 'keys' | 'saved-work' | 'benchmark';

/** All the state of one editor. Components read its signals and call its parts. */
export class Editor implements Services {
  readonly activity: Activity;
  readonly display: Display;
  readonly engine: Engine;
  readonly workers: Workers;
  readonly tools = new Tools();
  readonly player: Player;
  readonly selecting: Selecting;
  readonly probe: Probe;
  readonly recovery: Recovery;
  readonly commands: Commands;
  readonly autosave: Signal<Autosave>;

  /** The id of the feature whose panel is open. */
  readonly panel = signal('view');
  readonly dialog = signal<Dialog | undefined>(undefined);
  /** Set by the element that holds the file input. */
  showPicker?: () => void;
  /** Set by the spectrogram, while it is on screen. */
  readonly savePicture = signal<(() => void) | undefined>(undefined);

  private readonly current: Signal<EditorDocument>;

  /** An editor that shows the demo. */
  static async start(choice?: EngineName): Promise<Editor> {
    const activity = new Activity();
    const engine = new Engine(activity);
    const services = { activity, engine, display: new Display(), workers: new Workers() };
    services.workers.tiles.start();
    const [source] = await Promise.all([
      demoSource(services, SCRATCHED_RECORD_DEMO),
      engine.start(choice),
    ]);
    const editor = new Editor(services, new EditorDocument(source, services));
    // If this fails, the first real edit will too, and will say why.
    services.workers.edits.run('rehearse', undefined).catch(() => {});
    void editor.recovery.offerBack();
    void removeOldExports();
    return editor;
  }

  private constructor(services: Services, document: EditorDocument) {
    this.activity = services.activity;
    this.display = services.display;
    this.engine = services.engine;
    this.workers = services.workers;
    this.current = signal(document);
    this.autosave = signal(this.autosaveOf(document));
    this.player = new Player(this.current, this.activity);
    this.selecting = new Selecting(this);
    this.probe = new Probe(this);
    this.recovery = new Recovery(this);
    this.commands = commandsOf(this);
    effect(() => this.followPlayhead());
  }

  /** Reading it in a render or an effect subscribes to it. */
  get document(): EditorDocument {
    return this.current.value;
  }

  /** Whether there are edits that neither autosave nor a project file holds. */
  get hasUnsavedWork(): boolean {
    const { history, savedHistory } = this.document;
    const isAutosaved = ['idle', 'saved'].includes(this.autosave.value.state.value);
    return !isAutosaved && history.value.entries.length > 0 && history.value !== savedHistory;
  }

  /** Adds an operation to the open document. Says whether it took effect. */
  apply(operation: Operation): Promise<boolean> {
    const lock = this.document.lockAgainst(operation);
    if (lock) {
      this.activity.notify('info', lock);
      return Promise.resolve(false);
    }
    const { monitor } = this.player;
    // An edit made while listening to the original would seem to have done nothing.
    if (monitor.value === 'original') monitor.value = 'edited';
    return this.document.apply(operation);
  }

  /** Puts a document in place of the open one, whose work is offered back. Says whether it did. */
  async show(document: EditorDocument, job: Job = {}, resumed?: Resumed): Promise<boolean> {
    await unlessCancelled(this.document.settled(), job);
    const question = `The edits to ${this.document.source.name} could not be autosaved, and are not in a project file. Discard them?`;
    if (this.hasUnsavedWork && !confirm(question)) return false;
    const left = this.autosave.value;
    this.player.stop();
    batch(() => {
      this.activity.notices.value = [];
      this.current.value = document;
      this.autosave.value = this.autosaveOf(document, resumed);
      this.player.position.value = 0;
      this.player.monitor.value = 'edited';
      this.probe.pointer.value = undefined;
      this.selecting.copied.value = undefined;
    });
    for (const warning of document.file.warnings) this.activity.notify('warning', warning);
    void left.close().then(() => this.recovery.offerBack(left.workId));
    return true;
  }

  private autosaveOf(document: EditorDocument, resumed?: Resumed): Autosave {
    const warn = (error: unknown): void => {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      const cause = isFull ? 'the browser’s storage is full' : messageOf(error);
      const text = `Autosave failed: ${cause}. Save a project file to keep your edits.`;
      this.activity.notify('warning', text, {
        label: 'Save project',
        run: () => saveProject(this),
      });
    };
    return new Autosave(document, warn, resumed);
  }

  /** Turns the page when the playhead leaves it, unless pages would fly by too fast to see. */
  private followPlayhead(): void {
    if (!this.player.isPlaying.value || !this.display.followPlayhead.value) return;
    const { viewport, file } = this.document;
    const time = viewport.time.peek();
    const x = sampleToX(time, this.player.position.value);
    const pageSeconds = (time.width * time.samplesPerPixel) / file.sampleRate;
    if ((x < 0 || x > time.width) && pageSeconds > 0.25) viewport.pan(x);
  }
}
