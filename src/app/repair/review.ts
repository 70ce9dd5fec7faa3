import { batch, computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { clamp } from '../../core/numbers';
import type { Operation } from '../../edit/operation';
import type { Defect } from '../../restore/defect';
import type { Detection } from '../../restore/detect';
import { listedFrom, TRAITS, type Method } from '../../restore/methods';

/** `accepted` and `rejected` are the person's word. `sure` and `doubtful` are the threshold's. */
export type Status = 'sure' | 'accepted' | 'doubtful' | 'rejected' | 'repaired';

interface Search extends Detection {
  readonly method: Method;
  /** The operations that were in effect on the sound that was searched. */
  readonly basis: readonly Operation[];
}

/** By place, so that a decision outlives a second search. */
function keyOf({ channel, startSample }: Defect): string {
  return `${channel}:${startSample}`;
}

/** The events found in one document, and what is to become of each. */
export class Review {
  readonly search = signal<Search | undefined>(undefined);
  readonly threshold = signal(TRAITS.burin.usual);
  readonly current = signal<Defect | undefined>(undefined);
  /** Whether the list keeps to the events that the threshold alone would leave. */
  readonly onlyDoubtful = signal(false);
  private readonly decisions = signal<ReadonlyMap<string, boolean>>(new Map());
  private readonly found = computed(() => new Set(this.search.value?.events));

  /** Read from the history, so that undo brings an event back. */
  private readonly repaired = computed(
    () => new Set(this.operations().flatMap((step) => (step.kind === 'repair' ? step.events : []))),
  );

  /** Whether another edit has changed the sound since the search. A tail found then may be gone. */
  readonly isStale = computed(() => {
    const basis = this.search.value?.basis;
    const others = this.operations().filter(
      (step) => step.kind !== 'repair' || !this.found.value.has(step.events[0]),
    );
    return (
      !!basis && (others.length !== basis.length || others.some((step, n) => step !== basis[n]))
    );
  });

  /** The events that have a mark. One that was decided on stays, wherever the threshold goes. */
  readonly marked = computed((): readonly Defect[] => {
    const search = this.search.value;
    if (!search) return [];
    const least = listedFrom(search.method, this.threshold.value);
    return search.events.filter(
      (event) => event.strength >= least || this.statusOf(event) !== 'doubtful',
    );
  });

  readonly listed = computed(() =>
    this.onlyDoubtful.value
      ? this.marked.value.filter(({ strength }) => strength < this.threshold.value)
      : this.marked.value,
  );

  /** The ticked events, but for those on a locked channel. */
  readonly toRepair = computed(() =>
    this.marked.value.filter(
      (event) =>
        this.editedChannels.value.includes(event.channel) &&
        ['sure', 'accepted'].includes(this.statusOf(event)),
    ),
  );

  /** `operations` gives those in effect, and may read signals. */
  constructor(
    private readonly editedChannels: ReadonlySignal<readonly number[]>,
    readonly operations: () => readonly Operation[],
  ) {}

  statusOf(event: Defect): Status {
    if (this.repaired.value.has(event)) return 'repaired';
    const decisions = this.decisions.value;
    const decision = decisions.size > 0 ? decisions.get(keyOf(event)) : undefined;
    if (decision !== undefined) return decision ? 'accepted' : 'rejected';
    return event.strength >= this.threshold.value ? 'sure' : 'doubtful';
  }

  show(search: Search): void {
    batch(() => {
      const lastMethod = this.search.value?.method ?? 'burin';
      if (search.method !== lastMethod) this.threshold.value = TRAITS[search.method].usual;
      this.search.value = search;
      this.current.value = undefined;
    });
  }

  setThreshold(threshold: number): void {
    const { least, most } = TRAITS[this.search.value?.method ?? 'burin'];
    this.threshold.value = clamp(threshold, least, most);
  }

  decide(event: Defect, isAccepted: boolean): void {
    this.decisions.value = new Map(this.decisions.value).set(keyOf(event), isAccepted);
  }

  /** The listed event after or before the current one, or else the nearest that way from `sample`. */
  neighbour(direction: 1 | -1, sample: number): Defect | undefined {
    const listed = this.listed.value;
    const current = this.current.value;
    const index = current ? listed.indexOf(current) : -1;
    if (index >= 0) return listed[index + direction];
    const from = current?.startSample ?? sample;
    return direction > 0
      ? listed.find(({ startSample }) => startSample >= from)
      : listed.findLast(({ startSample }) => startSample < from);
  }
}
