import { firstEndingAfter, overlaps } from '../../core/span';
import { burstOf, byTime, isMouth, labelsOf, type Defect } from '../defect';
import { TRAITS } from '../methods';

/** Whether the detector would repair it unaided. */
export function isSureDefect(defect: Defect): boolean {
  return defect.strength >= TRAITS.burin.usual && !isMouth(defect);
}

/**
 * One channel's events with its matches, both in order and disjoint. A match takes the place of the
 * doubtful events that it meets. A sure event takes the match's labels and stays, unless it is a lone
 * click, whose waveform the match knows better.
 */
export function withMatches(events: readonly Defect[], matches: readonly Defect[]): Defect[] {
  const bursts = events.map(burstOf);
  const merged: (Defect | undefined)[] = [...events];
  for (const match of matches) {
    const burst = burstOf(match);
    const met: number[] = [];
    for (let at = firstEndingAfter(bursts, burst.startSample); at < bursts.length; at++) {
      if (!overlaps(bursts[at], burst)) break;
      met.push(at);
    }
    const sure = met.filter((at) => isSureDefect(events[at]));
    const strength = Math.max(match.strength, ...sure.map((at) => events[at].strength));
    const isBetter =
      match.kind === 'click' && sure.length === 1 && events[sure[0]].kind === 'click';
    if (sure.length === 0 || isBetter) {
      for (const at of met) merged[at] = undefined;
      merged.push({ ...(isBetter && labelsOf(events[sure[0]])), ...match, strength });
    } else {
      for (const at of sure) merged[at] &&= { ...events[at], ...labelsOf(match), strength };
    }
  }
  return merged.filter((defect) => defect !== undefined).sort(byTime);
}
