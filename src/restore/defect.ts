import { remembered } from '../core/memo';
import type { Span } from '../core/span';
import { counted } from '../core/words';

/** A scratch that comes back on every turn of the disc. */
export interface Recurrence {
  /** The same for all its returns, and counted from 1. */
  readonly group: number;
  /** Its period as the disc's speed, in turns a minute. */
  readonly rpm: number;
}

interface Placed extends Span {
  readonly channel: number;
  /** For our detector, how far the event stands out in dB. For a published one, its own number. */
  readonly strength: number;
  readonly recurrence?: Recurrence;
  /** The name of the template that it is like. */
  readonly template?: string;
}

export interface Click extends Placed {
  readonly kind: 'click';
  /** Whether it seems to be the speaker's own: a lip smack or a hard consonant. */
  readonly mouth?: boolean;
  /** The click's own samples, where they were learnt from others like it. They are subtracted. */
  readonly waveform?: readonly number[];
}

/** Samples that were lost, and stand at zero or at the last good value. */
export interface Dropout extends Placed {
  readonly kind: 'dropout';
}

/** A burst and the low ringing after it. The span covers both. */
export interface Pulse extends Placed {
  readonly kind: 'pulse';
  readonly burstEndSample: number;
  /** The ringing to subtract, as a spline that starts inside the burst. See tail/knots.ts. */
  readonly tail: { readonly startSample: number; readonly knots: readonly number[] };
}

export type Defect = Click | Pulse | Dropout;

/** The samples that are estimated afresh, as against those that only lose a tail. */
export function burstOf(defect: Defect): Span {
  const endSample = defect.kind === 'pulse' ? defect.burstEndSample : defect.endSample;
  return { startSample: defect.startSample, endSample };
}

export function isMouth(defect: Defect): boolean {
  return defect.kind === 'click' && defect.mouth === true;
}

/** The groups that an event is in. */
export function labelsOf({
  recurrence,
  template,
}: Defect): Pick<Defect, 'recurrence' | 'template'> {
  return { ...(recurrence && { recurrence }), ...(template !== undefined && { template }) };
}

export function byTime(a: Span & { channel: number }, b: Span & { channel: number }): number {
  return a.startSample - b.startSample || a.channel - b.channel;
}

export interface Scratch<Event> extends Recurrence {
  readonly events: readonly Event[];
}

/** The recurring scratches among some events, in order of their first returns. */
export function scratchesAmong<Event extends Pick<Defect, 'recurrence'>>(
  events: readonly Event[],
): Scratch<Event>[] {
  const scratches = new Map<string, Recurrence & { events: Event[] }>();
  for (const event of events) {
    const { recurrence } = event;
    if (!recurrence) continue;
    const key = `${recurrence.group}:${recurrence.rpm}`;
    remembered(scratches, key, () => ({ ...recurrence, events: [] })).events.push(event);
  }
  return [...scratches.values()];
}

export interface KindCounts {
  readonly clicks: number;
  readonly pulses: number;
  readonly dropouts: number;
}

export function countKinds(defects: readonly Pick<Defect, 'kind'>[]): KindCounts {
  const count = (wanted: Defect['kind']): number =>
    defects.filter(({ kind }) => kind === wanted).length;
  return { clicks: count('click'), pulses: count('pulse'), dropouts: count('dropout') };
}

/** Such as "12 clicks and 1 long pulse". */
export function countInWords({ clicks, pulses, dropouts }: KindCounts): string {
  const parts = [
    clicks && counted(clicks, 'click'),
    pulses && counted(pulses, 'long pulse'),
    dropouts && counted(dropouts, 'dropout'),
  ];
  return new Intl.ListFormat('en-GB').format(parts.filter((part) => part !== 0)) || 'nothing';
}
