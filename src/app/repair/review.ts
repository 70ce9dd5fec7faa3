import { batch, computed, effect, signal } from '@preact/signals-core';
import { mappedSpan } from '../../audio/time-map';
import { clamp } from '../../core/numbers';
import type { History } from '../../edit/history';
import type { Operation } from '../../edit/operation';
import { haveSameChannels, moveBetween } from '../../flow/moves';
import type { Move } from '../../flow/operation-kind';
import { processNamed } from '../../processes/registry';
import { byTime, isMouth, type Defect } from '../../restore/defect';
import type { Detection } from '../../restore/detect';
import { listedFrom, TRAITS, type Method } from '../../restore/methods';
import { defectAfter } from '../../restore/operation';
import type { EditorDocument } from '../document';
import { Decisions } from './decisions';
import { keptReviewOf, NEW_REVIEW, type KeptReview } from './kept-review';
import { placeOf, repairsMade, withoutMade } from './repairs-made';

/**
 * `accepted` and `rejected` are the person's word, and `sure` and `doubtful` the threshold's.
 * `unrepaired` is a repair that was switched off again.
 */
export type Status = 'sure' | 'accepted' | 'doubtful' | 'rejected' | 'repaired' | 'unrepaired';

const PANEL = 'repair';
/** Saving waits until the threshold has rested this long. */
const REST_MS = 400;

interface Search extends Detection {
  readonly method: Method;
  /** The history when the sound was searched. */
  readonly basis: History;
  /** How cuts have moved the sound since. The events have followed it. */
  readonly move?: Move;
}

function altersSamples(operation: Operation): boolean {
  if (operation.kind === 'markers' || operation.kind === 'repair') return false;
  return operation.kind !== 'process' || processNamed(operation.name).group !== 'Time';
}

function repairCount({ operations }: History): number {
  return operations.filter(({ kind }) => kind === 'repair').length;
}

/** The events of one document, found or repaired, and what is to become of each. */
export class Review {
  private readonly searched = signal<Search | undefined>(undefined);
  private readonly state = signal(NEW_REVIEW);
  private readonly chosen = signal<Defect | undefined>(undefined);
  private lastKept?: unknown;
  private keeping?: ReturnType<typeof setTimeout>;

  /** Whether a saved review has been read back, and its events are still to be found. */
  readonly awaitsSearch = signal(false);
  /** Whether the list keeps to the events that the threshold alone would leave. */
  readonly onlyDoubtful = signal(false);

  readonly method = computed(() => this.state.value.method);
  readonly threshold = computed(() => this.state.value.threshold);
  readonly mouthClicks = computed(() => this.state.value.mouthClicks);
  /** Those that a search uses. */
  readonly templates = computed(() => this.state.value.templates);

  readonly search = computed((): Search | undefined => {
    const search = this.searched.value;
    const { stage } = this.document.history.value;
    if (!search || !haveSameChannels(search.basis.stage, stage)) return undefined;
    const move = moveBetween(search.basis.stage, stage);
    if (!move) return search;
    return {
      ...search,
      move,
      events: search.events.flatMap((event) => defectAfter(event, move) ?? []),
      unrepairable: search.unrepairable.flatMap((damage) => {
        const span = mappedSpan(move.map, damage);
        return span ? { ...damage, ...span } : [];
      }),
    };
  });

  readonly made = computed(() => repairsMade(this.document.history.value));

  /** What the search found in the place of a repair that it had heard is damage that remains. */
  readonly events = computed((): readonly Defect[] => {
    const search = this.search.value;
    const made = this.made.value;
    if (made.size === 0) return search?.events ?? [];
    const heard = search ? repairCount(search.basis) : 0;
    const unheard = [...made].filter(([, { ordinal, isOn }]) => ordinal >= heard || !isOn);
    const places = new Set([...made.keys()].map(placeOf));
    const found = withoutMade(
      search?.events ?? [],
      unheard.map(([event]) => event),
    );
    return [...found.filter((event) => !places.has(placeOf(event))), ...made.keys()].sort(byTime);
  });

  /** It stays the current one through its repair. */
  readonly current = computed((): Defect | undefined => {
    const chosen = this.chosen.value;
    return chosen && this.events.value.find((event) => byTime(event, chosen) === 0);
  });

  private readonly decisionList = computed(() => this.state.value.decisions);
  private readonly decisions = computed(
    () => new Decisions(this.decisionList.value, this.document.history.value.stage),
  );

  /** Whether another edit has changed the sound since the search. A tail found then may be gone. */
  readonly isStale = computed(() => {
    const basis = this.searched.value?.basis;
    if (!basis) return false;
    const history = this.document.history.value;
    const [then, now] = [basis, history].map(({ operations }) => operations.filter(altersSamples));
    return (
      repairCount(history) < repairCount(basis) ||
      now.length !== then.length ||
      now.some((step, n) => step !== then[n])
    );
  });

  /** The events that have a mark. One that was decided on stays, wherever the threshold goes. */
  readonly marked = computed((): readonly Defect[] => {
    const least = listedFrom(this.method.value, this.threshold.value);
    return this.events.value.filter(
      (event) => event.strength >= least || this.statusOf(event) !== 'doubtful',
    );
  });

  readonly doubtful = computed(() => this.marked.value.filter((event) => !this.isSure(event)));

  readonly listed = computed(() => (this.onlyDoubtful.value ? this.doubtful : this.marked).value);

  /** The ticked events, but for those on a locked channel. */
  readonly toRepair = computed(() =>
    this.marked.value.filter(
      (event) =>
        this.document.editedChannels.value.includes(event.channel) &&
        ['sure', 'accepted'].includes(this.statusOf(event)),
    ),
  );

  constructor(
    private readonly document: Pick<
      EditorDocument,
      'editedChannels' | 'history' | 'panels' | 'keepPanel'
    >,
  ) {
    effect(() => {
      const json = document.panels.value[PANEL];
      if (json === this.lastKept) return;
      const kept = keptReviewOf((this.lastKept = json));
      clearTimeout(this.keeping);
      this.state.value = kept ?? NEW_REVIEW;
      this.searched.value = undefined;
      this.awaitsSearch.value = kept !== undefined;
    });
  }

  statusOf(event: Defect): Status {
    const made = this.made.value.get(event);
    if (made) return made.isOn ? 'repaired' : 'unrepaired';
    const isAccepted = this.decisions.value.isAccepted(event);
    if (isAccepted !== undefined) return isAccepted ? 'accepted' : 'rejected';
    return this.isSure(event) ? 'sure' : 'doubtful';
  }

  isTicked(event: Defect): boolean {
    return ['sure', 'accepted', 'repaired'].includes(this.statusOf(event));
  }

  show(search: Search): void {
    const { method } = search;
    batch(() => {
      if (method !== this.method.value) this.change({ method, threshold: TRAITS[method].usual });
      this.searched.value = search;
      this.chosen.value = undefined;
    });
  }

  choose(event: Defect): void {
    this.chosen.value = event;
  }

  setThreshold(threshold: number): void {
    const { least, most } = TRAITS[this.method.value];
    this.state.value = { ...this.state.value, threshold: clamp(threshold, least, most) };
    clearTimeout(this.keeping);
    this.keeping = setTimeout(() => this.keep(), REST_MS);
  }

  change(changes: Partial<KeptReview>): void {
    this.state.value = { ...this.state.value, ...changes };
    this.keep();
  }

  decide(events: readonly Defect[], isAccepted: boolean): void {
    this.change({ decisions: this.decisions.value.with(events, isAccepted) });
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

  private isSure(event: Defect): boolean {
    return event.strength >= this.threshold.value && (this.mouthClicks.value || !isMouth(event));
  }

  private keep(): void {
    clearTimeout(this.keeping);
    this.lastKept = this.state.value;
    this.document.keepPanel(PANEL, this.lastKept);
  }
}
