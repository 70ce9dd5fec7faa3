// Events as other programs read them. Channels count from 1 here, and ends are exclusive.
import { formatLabels } from '../markers/labels';
import { isMouth, labelsOf, type Defect } from './defect';
import type { Unrepairable } from './unrepairable';

export interface ReportedEvent extends Pick<Defect, 'recurrence' | 'template'> {
  readonly kind: Defect['kind'];
  readonly channel: number;
  readonly start: number;
  readonly end: number;
  readonly strength: number;
  /** Listed, but not to be repaired. */
  readonly doubtful: boolean;
  readonly mouth?: boolean;
}

export function reported(defect: Defect, doubtful: boolean): ReportedEvent {
  const { kind, channel, startSample: start, endSample: end, strength } = defect;
  const labels = { ...labelsOf(defect), ...(isMouth(defect) && { mouth: true }) };
  return { kind, channel: channel + 1, start, end, strength, doubtful, ...labels };
}

export interface ReportedDamage extends Pick<ReportedEvent, 'channel' | 'start' | 'end'> {
  readonly kind: Unrepairable['kind'];
}

export function reportedDamage(damage: Unrepairable): ReportedDamage {
  const { kind, channel, startSample: start, endSample: end } = damage;
  return { kind, channel: channel + 1, start, end };
}

/** Six decimals name a sample at any rate. */
function seconds(sample: number, sampleRate: number): string {
  return (sample / sampleRate).toFixed(6);
}

export function eventsCsv(events: readonly ReportedEvent[], sampleRate: number): string {
  const rows = events.map(({ kind, channel, start, end, strength, doubtful }) =>
    [
      kind,
      channel,
      start,
      end,
      seconds(start, sampleRate),
      seconds(end, sampleRate),
      strength,
      doubtful,
    ].join(),
  );
  const header = 'kind,channel,start,end,start_seconds,end_seconds,strength,doubtful';
  return [header, ...rows].map((row) => `${row}\n`).join('');
}

/** For Audacity's File > Import > Labels. */
export function audacityLabels(events: readonly ReportedEvent[], sampleRate: number): string {
  const markers = events.map(({ kind, channel, start, end, doubtful }) => ({
    sample: start,
    length: end - start,
    label: `${doubtful ? 'doubtful ' : ''}${kind}, channel ${channel}`,
  }));
  return formatLabels(markers, sampleRate);
}
