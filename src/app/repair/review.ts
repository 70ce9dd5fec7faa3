import { batch, computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { inverted, mappedSample, type TimeMap } from '../../audio/time-map';
import { remembered } from '../../core/memo';
import { clamp } from '../../core/numbers';
import type { History } from '../../edit/history';
import type { Operation } from '../../edit/operation';
import { haveSameChannels, moveBetween } from '../../flow/moves';
import type { Move } from '../../flow/operation-kind';
import { lineageOf, type Stage } from '../../flow/stage';
import { processNamed } from '../../processes/registry';
import type { Defect } from '../../restore/defect';
import type { Detection } from '../../restore/detect';
import { listedFrom, TRAITS, type Method } from '../../restore/methods';
import { defectAfter } from '../../restore/operation';

/** `accepted` and `rejected` are the person's word. `sure` and `doubtful` are the threshold's. */
export type Status = 'sure' | 'accepted' | 'doubtful' | 'rejected' | 'repaired';

interface Search extends Detection {
  readonly method: Method;
  /** The history when the sound was searched. */
  readonly basis: History;
  /** How cuts have moved the sound since. The events have followed it. */
  readonly move?: Move;
}

function keepsSamples(operation: Operation): boolean {
  if (operation.kind === 'markers') return true;
  return operation.kind === 'process' && processNamed(operation.name).group === 'Time';
}

const waysBack = new WeakMap<Stage, TimeMap>();

/** By its place in the source, so that a decision outlives a second search and a cut. */
function keyOf({ channel, startSample }: Defect, stage: Stage): string {
  return `${channel}:${mappedSample(
    remembered(waysBack, stage, () => inverted(lineageOf(stage).timeMap)),
    startSample,
  )}`;
}

/** The events found in one document, and what is to become of each. */
export class Review {
  private readonly searched = signal<Search | undefined>(undefined);

  readonly search = computed((): Search | undefined => {
    const search = this.searched.value;
    const { stage } = this.history.value;
    if (!search || !haveSameChannels(search.basis.stage, stage)) return undefined;
    const move = moveBetween(search.basis.stage, stage);
    if (!move) return search;
    return {
      ...search,
      move,
      events: search.events.flatMap((event) => defectAfter(event, move) ?? []),
    };
  });

  readonly threshold = signal(TRAITS.burin.usual);
  readonly current = signal<Defect | undefined>(undefined);
  /** Whether the list keeps to the events that the threshold alone would leave. */
  readonly onlyDoubtful = signal(false);
  private readonly decisions = signal<ReadonlyMap<string, boolean>>(new Map());

  /** The keys of each repair's events. They are read from the history, so that undo brings an event back. */
  private readonly repairs = computed(() => {
    const history = this.history.value;
    return new Map(
      history.saved.entries.flatMap(({ operation, enabled }, index) =>
        enabled && operation.kind === 'repair'
          ? [
              [
                operation as Operation,
                operation.events.map((event) => keyOf(event, history.stageBefore(index))),
              ] as const,
            ]
          : [],
      ),
    );
  });

  private readonly repaired = computed(() => new Set([...this.repairs.value.values()].flat()));

  /** Whether another edit has changed the sound since the search. A tail found then may be gone. */
  readonly isStale = computed(() => {
    const search = this.searched.value;
    if (!search) return false;
    const found = new Set(search.events.map((event) => keyOf(event, search.basis.stage)));
    const basis = search.basis.operations.filter((step) => !keepsSamples(step));
    const isOwn = (step: Operation): boolean =>
      !basis.includes(step) && found.has(this.repairs.value.get(step)?.[0] ?? '');
    const others = this.history.value.operations.filter(
      (step) => !keepsSamples(step) && !isOwn(step),
    );
    return others.length !== basis.length || others.some((step, n) => step !== basis[n]);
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

  constructor(
    private readonly editedChannels: ReadonlySignal<readonly number[]>,
    private readonly history: ReadonlySignal<History>,
  ) {}

  statusOf(event: Defect): Status {
    const [repaired, decisions] = [this.repaired.value, this.decisions.value];
    const key = repaired.size + decisions.size > 0 ? keyOf(event, this.history.value.stage) : '';
    if (repaired.has(key)) return 'repaired';
    const decision = decisions.get(key);
    if (decision !== undefined) return decision ? 'accepted' : 'rejected';
    return event.strength >= this.threshold.value ? 'sure' : 'doubtful';
  }

  show(search: Search): void {
    batch(() => {
      const lastMethod = this.search.value?.method ?? 'burin';
      if (search.method !== lastMethod) this.threshold.value = TRAITS[search.method].usual;
      this.searched.value = search;
      this.current.value = undefined;
    });
  }

  setThreshold(threshold: number): void {
    const { least, most } = TRAITS[this.search.value?.method ?? 'burin'];
    this.threshold.value = clamp(threshold, least, most);
  }

  decide(event: Defect, isAccepted: boolean): void {
    this.decisions.value = new Map(this.decisions.value).set(
      keyOf(event, this.history.value.stage),
      isAccepted,
    );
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
