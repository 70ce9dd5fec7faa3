import { batch, effect, signal, type Signal } from '@preact/signals-core';
import { messageOf } from '../core/errors';
import { unlessCancelled, type Job } from '../core/job';
import type { Operation } from '../edit/operation';
import { sampleToX } from '../view/time-axis';
import type { Activity } from './activity';
import { Autosave, type Resumed } from './autosave/autosave';
import type { Display } from './display';
import type { EditorDocument } from './document';
import type { Engine } from './engine';
import { Player } from './playback/player';
import { saveProject } from './projects';
import type { Services } from './services';
import { Tools } from './tools/tools';
import type { Workers } from './workers/workers';

/** A narrower window starts with the side panel folded, so that the picture has most of it. */
const LEAST_WIDTH_WITH_PANEL = 1100;

export type Dialog = 'export' | 'chain' | 'keys' | 'saved-work' | 'benchmark' | 'search';

/** The open document and what every part of the editor works with. The parts know this, and not each other. */
export abstract class Workspace implements Services {
  readonly activity: Activity;
  readonly display: Display;
  readonly engine: Engine;
  readonly workers: Workers;
  readonly tools = new Tools();
  readonly player: Player;
  readonly autosave: Signal<Autosave>;

  /** The id of the feature whose panel is open. */
  readonly panel = signal('view');
  readonly showsPanel = signal(innerWidth >= LEAST_WIDTH_WITH_PANEL);
  /** What fills the stage. */
  readonly picture = signal<'spectrogram' | 'roll'>('spectrogram');
  readonly dialog = signal<Dialog | undefined>(undefined);
  /** Set by the element that holds the file input. */
  showPicker?: () => void;
  /** Set by the spectrogram, while it is on screen. */
  readonly savePicture = signal<((size?: { width: number; height: number }) => void) | undefined>(
    undefined,
  );

  private readonly current: Signal<EditorDocument>;

  protected constructor(services: Services, document: EditorDocument) {
    this.activity = services.activity;
    this.display = services.display;
    this.engine = services.engine;
    this.workers = services.workers;
    this.current = signal(document);
    this.autosave = signal(this.autosaveOf(document));
    this.player = new Player(this.current, this.activity);
    effect(() => void (this.display.sampleRate.value = this.document.shape.sampleRate));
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

  showPanel(id: string): void {
    batch(() => {
      this.panel.value = id;
      this.showsPanel.value = true;
    });
  }

  /** Adds an operation to the open document. Says whether it took effect. */
  apply(operation: Operation): Promise<boolean> {
    const lock = this.document.lockAgainst(operation);
    if (lock) {
      this.activity.notify('info', lock);
      return Promise.resolve(false);
    }
    const { monitor } = this.document.shown;
    // An edit made while the original is on show would seem to have done nothing.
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
    this.document.background.stop();
    batch(() => {
      this.activity.notices.value = [];
      this.current.value = document;
      this.autosave.value = this.autosaveOf(document, resumed);
      this.player.position.value = 0;
      this.display.limitsLambda.value = false;
    });
    for (const warning of document.file.warnings) this.activity.notify('warning', warning);
    void left.close().then(() => this.onWorkLeft(left.workId));
    return true;
  }

  /** Called once other tabs may take up the autosaved work of a document that was closed. */
  protected abstract onWorkLeft(workId: string): void;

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
    const { viewport, shape } = this.document;
    const time = viewport.time.peek();
    const x = sampleToX(time, this.player.position.value);
    const pageSeconds = (time.width * time.samplesPerPixel) / shape.sampleRate;
    if ((x < 0 || x > time.width) && pageSeconds > 0.25) viewport.pan(x);
  }
}
