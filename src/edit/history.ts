import type { Job } from '../core/job';
import { movesSound, type Stage } from '../flow/stage';
import { followingEntries, type Decide } from './follow';
import { checkOperation, type Operation } from './operation';
import type { Project, ProjectEntry as Entry } from './project';
import type { Stages } from './stages';

/** The list at one moment. Entries from `position` on have been jumped back over. */
interface Revision {
  readonly entries: readonly Entry[];
  readonly position: number;
}

interface Context {
  readonly stages: Stages;
  readonly decide: Decide;
}

/**
 * The list of operations, and the way back. It holds no samples. A history never changes: each
 * method gives a new one, so an edit that fails or is cancelled leaves no trace.
 */
export class History {
  private knownStages?: Stage[];

  private constructor(
    private readonly context: Context,
    private readonly revisions: readonly Revision[],
    private readonly index: number,
  ) {}

  static empty(stages: Stages, decide: Decide): History {
    return new History({ stages, decide }, [{ entries: [], position: 0 }], 0);
  }

  get entries(): readonly Entry[] {
    return this.revisions[this.index].entries;
  }

  /** How many of the entries are in effect. */
  get position(): number {
    return this.revisions[this.index].position;
  }

  get canUndo(): boolean {
    return this.index > 0;
  }

  get canRedo(): boolean {
    return this.index < this.revisions.length - 1;
  }

  /** Those that make the sound. */
  get operations(): Operation[] {
    const inEffect = this.entries.slice(0, this.position);
    return inEffect.filter(({ enabled }) => enabled).map(({ operation }) => operation);
  }

  /** The edited sound. */
  get stage(): Stage {
    return this.stageBefore(this.position);
  }

  /** The source with only the steps that move sound, so that it lines up with the edited sound. */
  get originalStage(): Stage {
    const moving = this.entries
      .slice(0, this.position)
      .filter(({ enabled }, index) => enabled && movesSound(this.stageBefore(index + 1)));
    return this.context.stages.afterAll(moving.map(({ operation }) => operation));
  }

  /** The lists as a project stores them. */
  get saved(): Pick<Required<Project>, 'entries' | 'undone'> {
    const { entries, position } = this;
    return { entries: entries.slice(0, position), undone: entries.slice(position) };
  }

  /** The sound that an entry acts on. */
  stageBefore(index: number): Stage {
    const { stages } = this.context;
    const known = (this.knownStages ??= [stages.source]);
    for (let at = known.length - 1; at < index; at++) {
      const { operation, enabled } = this.entries[at];
      known.push(enabled ? stages.after(known[at], operation) : known[at]);
    }
    return known[index];
  }

  undo(): History {
    return this.canUndo ? new History(this.context, this.revisions, this.index - 1) : this;
  }

  redo(): History {
    return this.canRedo ? new History(this.context, this.revisions, this.index + 1) : this;
  }

  jumpTo(position: number): History {
    const { entries } = this;
    return position === this.position ? this : this.followedBy([{ entries, position }]);
  }

  /** Entries that were jumped back over stay, after the new one. */
  add(operation: Operation, job: Job = {}): Promise<History> {
    return this.spliced(
      this.position,
      undefined,
      { operation, enabled: true },
      this.position + 1,
      job,
    );
  }

  /** Switches an entry on or off, or puts another operation in its place. */
  update(index: number, entry: Entry, job: Job = {}): Promise<History> {
    return this.spliced(index, this.entries[index], entry, this.position, job);
  }

  remove(index: number, job: Job = {}): Promise<History> {
    const position = this.position - (index < this.position ? 1 : 0);
    return this.spliced(index, this.entries[index], undefined, position, job);
  }

  /** Deletes the entries that were jumped back over. */
  truncate(): History {
    const { position } = this;
    return this.followedBy([{ entries: this.entries.slice(0, position), position }]);
  }

  /** Puts a project's list in place of this one. Undo then takes its entries back one by one. */
  load({ entries: inEffect, undone = [] }: Pick<Project, 'entries' | 'undone'>): History {
    const entries = [...inEffect, ...undone];
    const positions = inEffect.length > 0 ? inEffect.map((_, last) => last + 1) : [0];
    return this.followedBy(positions.map((position) => ({ entries, position })));
  }

  private followedBy(next: readonly Revision[]): History {
    const revisions = [...this.revisions.slice(0, this.index + 1), ...next];
    return new History(this.context, revisions, revisions.length - 1);
  }

  /** Puts `added` in place of `removed`, either of which may be nothing. */
  private async spliced(
    index: number,
    removed: Entry | undefined,
    added: Entry | undefined,
    position: number,
    job: Job,
  ): Promise<History> {
    const input = this.stageBefore(index);
    if (added && !added.enabled) checkOperation(added.operation, input.shape);
    const [old, recent] = [removed, added].map((entry) => ({
      input,
      output: entry?.enabled ? this.context.stages.after(input, entry.operation) : input,
    }));
    const later = this.entries.slice(index + (removed ? 1 : 0));
    const number = this.entries.length - later.length + 1;
    const following = await followingEntries(later, { old, recent, number }, this.context, job);
    const entries = [...this.entries.slice(0, index), ...(added ? [added] : []), ...following];
    return this.followedBy([{ entries, position }]);
  }
}
