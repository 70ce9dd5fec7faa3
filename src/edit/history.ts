import { differences, overlayWithin, type EditedChunk, type Overlay } from '../audio/overlay';
import type { RecordingShape } from '../audio/recording';
import { stepOf, type Job } from '../core/job';
import { operationReach, type Operation } from './operation';
import type { ProjectEntry as Entry } from './project';

/** An entry with its result, which holds for as long as the sound under it is `basis`. */
interface Step extends Entry {
  readonly result?: { readonly basis: Overlay; readonly change: Overlay };
}

/** The list at one moment. Steps from `position` on have been jumped back over. */
interface Revision {
  readonly steps: readonly Step[];
  readonly position: number;
}

/** Computes the chunks that an operation changes. `basis` has all the edits within its reach. */
export type Perform = (operation: Operation, basis: Overlay, job: Job) => Promise<Overlay>;

/**
 * The list of operations, the sound that they make, and the way back. A history never changes:
 * each method gives a new one, so an edit that fails or is cancelled leaves no trace.
 */
export class History {
  private constructor(
    private readonly shape: RecordingShape,
    private readonly perform: Perform,
    private readonly revisions: readonly Revision[],
    private readonly index: number,
  ) {}

  private knownOverlay?: Overlay;

  static empty(shape: RecordingShape, perform: Perform): History {
    return new History(shape, perform, [{ steps: [], position: 0 }], 0);
  }

  get entries(): readonly Entry[] {
    return this.revisions[this.index].steps;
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

  get overlay(): Overlay {
    const { steps, position } = this.revisions[this.index];
    return (this.knownOverlay ??= overlayOf(steps.slice(0, position)));
  }

  /** The entries as a project stores them: those jumped back over are kept, switched off. */
  get savedEntries(): Entry[] {
    return this.entries.map(({ operation, enabled }, index) => ({
      operation,
      enabled: enabled && index < this.position,
    }));
  }

  undo(): History {
    return this.canUndo ? this.at(this.revisions, this.index - 1) : this;
  }

  redo(): History {
    return this.canRedo ? this.at(this.revisions, this.index + 1) : this;
  }

  jumpTo(position: number): History {
    return position === this.position ? this : this.followedBy({ steps: this.entries, position });
  }

  add(operation: Operation, job: Job = {}): Promise<History> {
    const steps = [...this.entries.slice(0, this.position), { operation, enabled: true }];
    return this.revise(steps, this.position, steps.length, job);
  }

  /** Switches an entry on or off, or puts another operation in its place. */
  update(index: number, entry: Entry, job: Job = {}): Promise<History> {
    const { operation, enabled } = entry;
    const old = this.entries[index];
    const step = operation === old.operation ? { ...old, enabled } : { operation, enabled };
    return this.revise(this.entries.with(index, step), index, this.position, job);
  }

  remove(index: number, job: Job = {}): Promise<History> {
    const position = this.position - (index < this.position ? 1 : 0);
    return this.revise(this.entries.toSpliced(index, 1), index, position, job);
  }

  /** Puts a project's list in place of this one. Undo then takes its entries back one by one. */
  async load(entries: readonly Entry[], job: Job = {}): Promise<History> {
    const steps = await this.computed(entries, 0, job);
    const revisions = steps.map((_, last) => ({ steps, position: last + 1 }));
    return steps.length > 0
      ? this.followedBy(...revisions)
      : this.followedBy({ steps, position: 0 });
  }

  private at(revisions: readonly Revision[], index: number): History {
    return new History(this.shape, this.perform, revisions, index);
  }

  private followedBy(...next: Revision[]): History {
    return this.at([...this.revisions.slice(0, this.index + 1), ...next], this.index + next.length);
  }

  private async revise(
    steps: readonly Step[],
    firstChanged: number,
    position: number,
    job: Job,
  ): Promise<History> {
    return this.followedBy({ steps: await this.computed(steps, firstChanged, job), position });
  }

  /** Brings results up to date from step `from` on. Only steps whose input differs are redone. */
  private async computed(steps: readonly Step[], from: number, job: Job): Promise<Step[]> {
    const done = steps.slice(0, from);
    const overlay = overlayOf(done);
    const count = steps.length - from;
    for (let step of steps.slice(from)) {
      const basis = overlayWithin(overlay, operationReach(step.operation, this.shape));
      if (step.enabled && (!step.result || differences(step.result.basis, basis).length > 0)) {
        const share = stepOf(job, (done.length - from) / count, (done.length - from + 1) / count);
        const change = await this.perform(step.operation, basis, share);
        step = { ...step, result: { basis, change } };
      }
      lay(step, overlay);
      done.push(step);
    }
    return done;
  }
}

function lay({ enabled, result }: Step, overlay: Map<number, EditedChunk>): void {
  if (enabled) result?.change.forEach((chunk, key) => overlay.set(key, chunk));
}

function overlayOf(steps: readonly Step[]): Map<number, EditedChunk> {
  const overlay = new Map<number, EditedChunk>();
  for (const step of steps) lay(step, overlay);
  return overlay;
}
