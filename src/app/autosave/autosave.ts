import { signal } from '@preact/signals-core';
import type { Operation } from '../../edit/operation';
import { serialiseProject } from '../../edit/project';
import type { EditorDocument } from '../document';
import { projectOf } from '../projects';
import { claim } from './locks';
import { askToPersist } from './persistence';
import { putSource, putWork, type SavedWork } from './store';

/** Longer sources are not copied into the browser's storage, and are asked for again. */
const MOST_SOURCE_BYTES = 512 * 2 ** 20;
/** A source up to this size is stored before the first edit counts as finished. */
const QUICK_SOURCE_BYTES = 32 * 2 ** 20;
/** The first save needs a fingerprint. It is taken after the first picture and before the first edit. */
const PREPARE_AFTER_MS = 2000;

/** Work that is taken up again, with the lock on it. */
export interface Resumed {
  readonly work: SavedWork;
  readonly hasSource: boolean;
  release(): void;
}

/** Saves a document after every change to its history, under an id that no other tab writes to. */
export class Autosave {
  readonly state = signal<'idle' | 'saving' | 'saved' | 'failed'>('idle');
  readonly workId: string;
  private readonly keys = new WeakMap<Operation, number>();
  private nextKey = 0;
  private afterFirstSave?: Promise<void>;
  private isClosed = false;
  private hasSource: boolean;
  private readonly stopListening: () => void;
  private readonly preparing: number;
  private readonly lock: Promise<(() => void) | undefined>;

  constructor(
    private readonly document: EditorDocument,
    private readonly onFailure: (error: unknown) => void,
    resumed?: Resumed,
  ) {
    this.workId = resumed?.work.id ?? document.id;
    this.hasSource = resumed?.hasSource ?? false;
    this.lock = resumed
      ? Promise.resolve(resumed.release)
      : claim(this.workId).catch(() => undefined);
    resumed?.work.entries.forEach(({ key }, index) => {
      this.keys.set(document.history.value.entries[index].operation, key);
      this.nextKey = Math.max(this.nextKey, key + 1);
    });
    if (resumed) this.state.value = 'saved';
    this.stopListening = document.onChange(() => this.save());
    this.preparing = window.setTimeout(
      () => void document.source.identity.prepare(),
      PREPARE_AFTER_MS,
    );
  }

  /** Lets other tabs take the work up. */
  async close(): Promise<void> {
    await this.document.settled();
    this.isClosed = true;
    this.stopListening();
    clearTimeout(this.preparing);
    (await this.lock)?.();
  }

  private async save(): Promise<void> {
    const failedBefore = this.state.value === 'failed';
    this.state.value = 'saving';
    try {
      await this.saveEntries();
      await this.saveSource();
      this.state.value = 'saved';
      this.afterFirstSave ??= this.secure();
    } catch (error) {
      this.state.value = 'failed';
      if (!failedBefore) this.onFailure(error);
    }
  }

  /** What no edit should wait for: the browser's promise to keep the work, and a long file's digest. */
  private async secure(): Promise<void> {
    void askToPersist();
    const digest = await this.document.source.identity.digest().catch(() => undefined);
    if (digest && !this.isClosed) this.document.announceAgain();
  }

  private async saveEntries(): Promise<void> {
    const project = await projectOf(this.document);
    const added = new Map<number, Operation>();
    const { undone = [] } = project;
    const entries = [...project.entries, ...undone].map(({ operation, enabled }) => {
      const key = this.keys.get(operation) ?? this.nextKey++;
      if (!this.keys.has(operation)) added.set(key, operation);
      return { key, enabled };
    });
    const header = serialiseProject({ ...project, entries: [], undone: [] });
    const { name } = this.document.source;
    const hasPanels = Object.values(project.panels ?? {}).some((work) => work !== undefined);
    const work = { id: this.workId, name, savedAt: Date.now(), header, entries };
    await putWork({ ...work, position: project.entries.length, hasPanels }, added);
    for (const [key, operation] of added) this.keys.set(operation, key);
  }

  private async saveSource(): Promise<void> {
    const { blob } = this.document.source;
    if (this.hasSource || blob.size > MOST_SOURCE_BYTES) return;
    this.hasSource = true;
    // The edits are safe without it. If there is no room, recovery asks for the file.
    const stored = putSource(this.workId, blob).catch(() => undefined);
    if (blob.size <= QUICK_SOURCE_BYTES) await stored;
  }
}
