import { signal } from '@preact/signals-core';
import type { AudioFile } from '../../audio/audio-file';
import { stepOf, type Job } from '../../core/job';
import { alterationsBetween } from '../../flow/alterations';
import type { Stage } from '../../flow/stage';
import type { Separation } from '../../spatial/separation/separate';
import { stemName } from '../../spatial/separation/options';
import { EditorDocument } from '../document';
import type { Editor } from '../editor';
import { deliver } from '../exporting';
import { openSource } from '../opening';
import { fileSound, remoteRecording } from '../sound/sounds';
import type { PortableSound } from '../workers/portable';
import type { TaskWorker } from '../../core/worker-pool';
import type { WrittenFile } from '../workers/write-file';
import { Mixer } from './mixer';
import type { SeparateTasks } from './separate.worker';

export interface Separated {
  readonly document: EditorDocument;
  /** The document's sound as it was when it was separated. */
  readonly stage: Stage;
  readonly separation: Separation;
  /** One channel for each source. */
  readonly stems: AudioFile;
}

/** A separation's result, and what can be done with it. */
export class SeparatedScene {
  readonly document: EditorDocument;
  readonly separation: Separation;
  readonly mixer: Mixer;
  readonly isApplying = signal(false);
  private readonly stage: Stage;
  private readonly stems: PortableSound;
  /** By source. One that is opened again has its edits. */
  private readonly stemDocuments = new Map<number, EditorDocument>();

  constructor(
    private readonly editor: Editor,
    private readonly worker: TaskWorker<SeparateTasks>,
    { document, stage, separation, stems }: Separated,
  ) {
    this.document = document;
    this.stage = stage;
    this.separation = separation;
    this.stems = fileSound(stems);
    this.mixer = new Mixer(separation.sources);
  }

  /** The result stays on show while one of its own sources is open. */
  concerns(document: EditorDocument): boolean {
    return document === this.document || [...this.stemDocuments.values()].includes(document);
  }

  /** Whether the open sound is still the one that was separated. */
  get isCurrent(): boolean {
    const { stage } = this.document.history.value;
    return (
      this.editor.document === this.document && alterationsBetween(this.stage, stage).length === 0
    );
  }

  /** Plays the sources at their directions, through the mixer. */
  listen(): void {
    const { player } = this.editor;
    const stems = remoteRecording(this.editor, () => this.stems);
    player.audition(this.mixer.mixOf(stems), undefined, player.position.peek());
  }

  /** Makes the mixer's gains an edit of the document. */
  async apply(): Promise<void> {
    this.editor.player.stop();
    this.isApplying.value = true;
    await this.editor.apply({
      kind: 'scene',
      gains: this.mixer.gains.peek(),
      ...this.separation.plan,
    });
    this.isApplying.value = false;
  }

  async open(source: number): Promise<void> {
    const { editor, stemDocuments } = this;
    const name = this.nameOf(stemName(source));
    await editor.activity.run(`Open ${name}`, async (job) => {
      let document = stemDocuments.get(source);
      if (!document) {
        const { blob } = await this.worker.run('stem', { sound: this.stems, source }, job);
        document = new EditorDocument(await openSource(editor, blob, name, job), editor);
        stemDocuments.set(source, document);
      }
      if (document !== editor.document) await editor.show(document, job);
    });
  }

  async exportStems(sources: readonly number[]): Promise<void> {
    const { activity } = this.editor;
    await activity.run('Export stems', async (job) => {
      const files = [];
      for (const [index, source] of sources.entries()) {
        const step = stepOf(job, index / sources.length, (index + 1) / sources.length);
        files.push({ ...(await this.stemFile(source, step)), name: this.nameOf(stemName(source)) });
      }
      deliver(activity, files);
    });
  }

  /** Exports the separated sound with the mixer's gains, in its own convention. */
  async exportScene(): Promise<void> {
    const { activity } = this.editor;
    const name = this.nameOf('scene');
    const input = {
      sound: this.document.sounds.portable(this.stage),
      plan: this.separation.plan,
      gains: this.mixer.gains.peek(),
    };
    const written = await activity.run(`Export ${name}`, (job) =>
      this.worker.run('scene', input, job),
    );
    if (written) deliver(activity, [{ ...written, name }]);
  }

  private stemFile(source: number, job: Job): Promise<WrittenFile> {
    const { sampleFormat } = this.document.source.file;
    return this.worker.run('stem', { sound: this.stems, source, sampleFormat }, job);
  }

  private nameOf(part: string): string {
    return `${this.document.stem}-${part}.wav`;
  }
}
