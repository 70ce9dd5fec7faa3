import type { Span } from '../core/span';
import { counted } from '../core/words';

interface Placed extends Span {
  readonly channel: number;
  /** For our detector, how far the event stands out in dB. For a published one, its own number. */
  readonly strength: number;
}

export interface Click extends Placed {
  readonly kind: 'click';
}

/** A burst and the low ringing after it. The span covers both. */
export interface Pulse extends Placed {
  readonly kind: 'pulse';
  readonly burstEndSample: number;
  /** The ringing to subtract, as a spline that starts inside the burst. See tail/knots.ts. */
  readonly tail: { readonly startSample: number; readonly knots: readonly number[] };
}

export type Defect = Click | Pulse;

/** The samples that are estimated afresh, as against those that only lose a tail. */
export function burstOf(defect: Defect): Span {
  const endSample = defect.kind === 'pulse' ? defect.burstEndSample : defect.endSample;
  return { startSample: defect.startSample, endSample };
}

export function byTime(a: Defect, b: Defect): number {
  return a.startSample - b.startSample || a.channel - b.channel;
}

export interface KindCounts {
  readonly clicks: number;
  readonly pulses: number;
}

export function countKinds(defects: readonly Pick<Defect, 'kind'>[]): KindCounts {
  const pulses = defects.filter(({ kind }) => kind === 'pulse').length;
  return { clicks: defects.length - pulses, pulses };
}

/** Such as "12 clicks and 1 long pulse". */
export function countInWords({ clicks, pulses }: KindCounts): string {
  const parts = [clicks && counted(clicks, 'click'), pulses && counted(pulses, 'long pulse')];
  return parts.filter(Boolean).join(' and ') || 'nothing';
}
