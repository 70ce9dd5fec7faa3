import { signal } from '@preact/signals-core';
import { isSameShape } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { counted } from '../../core/words';
import { checkProjectSource, parseProject } from '../../edit/project';
import type { Notice } from '../activity';
import { EditorDocument } from '../document';
import { download, pickFile } from '../download';
import type { Workspace } from '../workspace';
import { openSource, sourceFor } from '../opening';
import { loadProject, projectName, projectOf } from '../projects';
import { claim, claimedIds, HAS_LOCKS } from './locks';
import { allWork, deleteWork, projectText, storedSource, type SavedWork } from './store';

const REMINDER_MS = 12_000;

export function describeWork({ name, entries }: SavedWork): string {
  return entries.length > 0
    ? `${counted(entries.length, 'edit')} to ${name}`
    : `a review of ${name}`;
}

/** Saved work that no tab has open. What is left of work that was wholly undone is removed. */
async function unclaimedWork(): Promise<SavedWork[]> {
  const [work, claimed] = await Promise.all([allWork(), claimedIds()]);
  const unclaimed = work.filter(({ id }) => !claimed.has(id));
  const isEmpty = ({ entries, hasPanels }: SavedWork): boolean =>
    entries.length === 0 && !hasPanels;
  await Promise.all(unclaimed.filter(isEmpty).map(({ id }) => deleteWork(id)));
  return unclaimed.filter((one) => !isEmpty(one));
}

/** Work that cannot be read is for no recording. */
async function isFor({ header }: SavedWork, document: EditorDocument): Promise<boolean> {
  try {
    const project = parseProject(header);
    if (!isSameShape(project.source.shape, document.file)) return false;
    checkProjectSource(project, (await projectOf(document)).source);
    return true;
  } catch {
    return false;
  }
}

/** Offers autosaved work back: after a reload, a crash, or opening something else. */
export class Recovery {
  /** The newest first. */
  readonly work = signal<readonly SavedWork[]>([]);
  private offer?: Notice;

  constructor(private readonly workspace: Workspace) {}

  async refresh(): Promise<void> {
    // Storage that cannot be read holds nothing to offer. Autosave warns when it cannot write.
    this.work.value = await unclaimedWork().catch(() => []);
  }

  /** Offers the work with this id, or else the newest. */
  async offerBack(id?: string): Promise<void> {
    await this.refresh();
    const work = this.work.value.find((saved) => id === undefined || saved.id === id);
    if (!work) return;
    this.say(`Your work is kept in this browser: ${describeWork(work)}.`, 'Resume', () =>
      this.restore(work),
    );
    // Work that was left on purpose needs only a reminder. The top bar's list still has it.
    const { offer } = this;
    if (offer && id) setTimeout(() => this.workspace.activity.dismiss(offer), REMINDER_MS);
  }

  /** After opening: offers the newest work on the recording that is now open, or else the work that was left. */
  async offerOnOpening(leftId: string): Promise<void> {
    const { document } = this.workspace;
    await this.offerBack(leftId);
    for (const work of this.work.value) {
      if (!(await isFor(work, document))) continue;
      if (document !== this.workspace.document || document.history.value.entries.length > 0) return;
      const { blob, name } = document.source;
      const text = `This recording has saved work: ${describeWork(work)}.`;
      return this.say(text, 'Resume', () => this.restore(work, new File([blob], name)));
    }
  }

  async restore({ id }: SavedWork, picked?: File): Promise<void> {
    const { workspace } = this;
    this.withdrawOffer();
    await workspace.activity.run('Resume the saved work', async (job) => {
      // Another tab may have gone on with the work since it was listed.
      await this.refresh();
      const work = this.work.value.find((saved) => saved.id === id);
      const release = work && (await claim(id));
      if (!work || !release)
        throw new InputError('It is open in another tab, or was discarded there.');
      let isResumed = false;
      try {
        const stored = await storedSource(id);
        const blob = picked ?? stored;
        // The question stands until the work is shown, in case the wrong file is chosen.
        if (!stored) this.askForSource(work);
        if (!blob) return;
        const project = parseProject(await projectText(work));
        const opened = await openSource(
          workspace,
          blob,
          picked?.name ?? work.name,
          job,
          project.source.track,
        );
        const document = new EditorDocument(
          await sourceFor(project, opened, workspace, job),
          workspace,
        );
        if (!(await loadProject(document, project))) return;
        const resumed = HAS_LOCKS ? { work, release, hasSource: blob === stored } : undefined;
        isResumed = await workspace.show(document, job, resumed);
      } finally {
        if (!isResumed) release();
      }
    });
  }

  /** The way out for work whose recording is not at hand. */
  async saveAsProject(work: SavedWork): Promise<void> {
    await this.workspace.activity.run('Save the project', async () =>
      download(new Blob([await projectText(work)]), projectName(work.name)),
    );
  }

  async discard({ id }: SavedWork): Promise<void> {
    this.withdrawOffer();
    await this.workspace.activity.run('Discard the saved work', async () => {
      const release = await claim(id);
      if (!release) throw new InputError('It is open in another tab.');
      await deleteWork(id).finally(release);
    });
    await this.refresh();
  }

  private askForSource(work: SavedWork): void {
    const text = `The browser had no room for ${work.name} itself. Choose that file again to get your edits back.`;
    this.say(text, 'Choose the file…', async () => {
      const file = await pickFile();
      if (file) await this.restore(work, file);
    });
  }

  private say(text: string, label: string, run: () => unknown): void {
    this.withdrawOffer();
    this.offer = this.workspace.activity.notify('info', text, { label, run });
  }

  private withdrawOffer(): void {
    if (this.offer) this.workspace.activity.dismiss(this.offer);
  }
}
