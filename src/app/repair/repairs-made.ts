// The repairs that a history holds, event by event. Undo and a reload bring them back by themselves.
import type { Job } from '../../core/job';
import { remembered } from '../../core/memo';
import { mergedSpans, overlapsAny } from '../../core/span';
import type { History } from '../../edit/history';
import { haveSameChannels, moveBetween } from '../../flow/moves';
import { burstOf, type Defect } from '../../restore/defect';
import { defectAfter } from '../../restore/operation';

export interface RepairMade {
  /** The history's entry, and the place among its events. */
  readonly entry: number;
  readonly index: number;
  /** How many repair steps in effect come before that entry. */
  readonly ordinal: number;
  readonly isOn: boolean;
}

export function placeOf({ channel, startSample, endSample }: Defect): string {
  return `${channel}:${startSample}:${endSample}`;
}

/** By each event as it lies in the sound now. */
export function repairsMade(history: History): Map<Defect, RepairMade> {
  const made = new Map<Defect, RepairMade>();
  let ordinal = 0;
  for (const [entry, { operation, enabled }] of history.saved.entries.entries()) {
    if (!enabled || operation.kind !== 'repair') continue;
    const stage = history.stageBefore(entry + 1);
    const move = moveBetween(stage, history.stage);
    const events = haveSameChannels(stage, history.stage) ? operation.events : [];
    for (const [index, event] of events.entries()) {
      const moved = defectAfter(event, move);
      if (moved) made.set(moved, { entry, index, ordinal, isOn: !event.off });
    }
    ordinal++;
  }
  return made;
}

/** The found events that are not among `made` already. */
export function withoutMade(found: readonly Defect[], made: readonly Defect[]): Defect[] {
  const byChannel = new Map<number, Defect[]>();
  for (const event of made) remembered(byChannel, event.channel, () => []).push(event);
  const taken = new Map(
    [...byChannel].map(([channel, events]) => [channel, mergedSpans(events.map(burstOf))]),
  );
  return found.filter((event) => !overlapsAny(taken.get(event.channel) ?? [], burstOf(event)));
}

/** The history with some repairs switched on or off: one undo step for each entry that they are in. */
export async function withRepairsSwitched(
  history: History,
  switched: readonly Defect[],
  isOn: boolean,
  job: Job,
): Promise<History> {
  // By place, since a change that was ahead in the queue has made the events anew.
  const places = new Set(switched.map(placeOf));
  const repairs = [...repairsMade(history)].flatMap(([event, repair]) =>
    places.has(placeOf(event)) ? [repair] : [],
  );
  let next = history;
  for (const entry of new Set(repairs.map((repair) => repair.entry))) {
    const { operation } = next.entries[entry];
    if (operation.kind !== 'repair') continue;
    const chosen = new Set(repairs.filter((one) => one.entry === entry).map(({ index }) => index));
    const events = operation.events.map((event, index) =>
      chosen.has(index) ? { ...event, off: !isOn } : event,
    );
    next = await next.update(entry, { operation: { ...operation, events }, enabled: true }, job);
  }
  return next;
}
