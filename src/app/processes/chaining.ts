import { computed, signal } from '@preact/signals-core';
import type { Container } from '../../audio/file-types';
import { messageOf } from '../../core/errors';
import { stepOf } from '../../core/job';
import { remembered } from '../../core/memo';
import { checkTextSize, textOfFile } from '../../core/text-file';
import { filesNamedIn } from '../../edit/chain';
import { checkChainFits, failureOn, readChain } from '../../edit/chain-check';
import { chainOf } from '../../edit/history-chain';
import { draftOf } from '../../edit/process-options';
import { CHAIN_FILE, type NumberedLine } from '../../flow/chain-text';
import { TaskHandle } from '../activity';
import type { Command } from '../commands';
import { download, pickFile, pickFiles } from '../download';
import { openSource } from '../opening';
import { fileSound } from '../sound/sounds';
import type { PortableSound } from '../workers/portable-sound';
import type { Workspace } from '../workspace';
import { runOnFiles, type FileOutcome } from './batch';
import { soundsNamedBy } from './named-sounds';

/** Writing a chain, and running it on the open recording or on other files. */
export class Chaining {
  readonly text = signal('');
  /** The sound of each file that a line names, by that name. */
  readonly named = signal<ReadonlyMap<string, PortableSound>>(new Map());
  /** Of the files that a run writes. Undefined for a lossless one, as each input suggests. */
  readonly container = signal<Container | undefined>(undefined);
  readonly running = new TaskHandle();
  readonly outcomes = signal<readonly FileOutcome[]>([]);
  /** Why the last thing that was asked for failed. A dialog hides the notices. */
  readonly failure = signal<string | undefined>(undefined);

  /** The lines, or what is wrong with one. */
  readonly lines = computed((): readonly NumberedLine[] | string => {
    try {
      return readChain(this.text.value);
    } catch (error) {
      return messageOf(error);
    }
  });

  readonly fileNames = computed(() =>
    typeof this.lines.value === 'string' ? [] : filesNamedIn(this.lines.value),
  );

  private fromHistory = '';

  constructor(private readonly workspace: Workspace) {}

  /** The lines, once they are right and every file that they name has been chosen. */
  get ready(): readonly NumberedLine[] | undefined {
    const lines = this.lines.value;
    const hasFiles = this.fileNames.value.every((name) => this.named.value.has(name));
    return typeof lines !== 'string' && hasFiles ? lines : undefined;
  }

  /** Starts from the history, unless that would replace a chain that was typed or opened. */
  show(): void {
    if (this.text.value === this.fromHistory && this.workspace.document.history.value.position > 0)
      this.takeHistory();
    this.failure.value = undefined;
    this.workspace.dialog.value = 'chain';
  }

  takeHistory(): void {
    this.text.value = this.fromHistory = chainOf(this.workspace.document.history.value);
  }

  save(): void {
    download(
      new Blob([this.text.value], { type: 'text/plain' }),
      `${this.workspace.document.stem} chain.txt`,
    );
  }

  open(): Promise<void> {
    return this.withPickedFile(async (file) => {
      checkTextSize(file.size, CHAIN_FILE);
      this.text.value = textOfFile(new Uint8Array(await file.arrayBuffer()), CHAIN_FILE);
    });
  }

  chooseNamed(name: string): Promise<void> {
    return this.withPickedFile(async (blob) => {
      const { file } = await openSource(this.workspace, blob, blob.name, {});
      this.named.value = new Map(this.named.peek()).set(name, fileSound(file));
    });
  }

  /** Each line becomes a step of the history. If one fails, none does. */
  async applyHere(): Promise<void> {
    const [lines, { document, dialog }] = [this.ready, this.workspace];
    if (!lines) return;
    dialog.value = undefined;
    await document.revise('Run the chain', async (start, job) => {
      checkChainFits(lines, start.stage.shape);
      let history = start;
      for (const [index, line] of lines.entries()) {
        try {
          const draft = draftOf(line, history.stage.shape);
          const share = stepOf(job, index / lines.length, (index + 1) / lines.length);
          const files = soundsNamedBy(draft, this.named.peek());
          history = await history.add(await document.decide(draft, history.stage, share, files));
        } catch (error) {
          throw job.signal?.aborted ? error : failureOn(line, error);
        }
      }
      return history;
    });
  }

  async runOnFiles(): Promise<void> {
    const lines = this.ready;
    const files = lines ? await pickFiles() : [];
    if (!lines || files.length === 0) return;
    this.outcomes.value = [];
    const report = (outcome: FileOutcome): unknown =>
      (this.outcomes.value = [...this.outcomes.peek(), outcome]);
    await runOnFiles(
      this.workspace.activity,
      files,
      { lines, named: this.named.peek(), container: this.container.peek() },
      report,
      this.running,
    );
  }

  saveReport(): void {
    const lines = this.outcomes.value.map(
      ({ name, status, words }) => `${status}: ${JSON.stringify(name)}\n  ${words}\n`,
    );
    download(new Blob(lines, { type: 'text/plain' }), 'chain report.txt');
  }

  private async withPickedFile(use: (file: File) => Promise<void>): Promise<void> {
    const file = await pickFile();
    this.failure.value = undefined;
    if (file)
      await use(file).catch(
        (error: unknown) => (this.failure.value = `${file.name}: ${messageOf(error)}`),
      );
  }
}

const chainings = new WeakMap<Workspace, Chaining>();

/** It outlives its dialog, so that a run goes on behind other work. */
export function chainingOf(workspace: Workspace): Chaining {
  return remembered(chainings, workspace, () => new Chaining(workspace));
}

export function chainCommand(workspace: Workspace): Command {
  return {
    label: 'Save the steps as a chain, or run a chain on this or other files',
    run: () => chainingOf(workspace).show(),
  };
}
