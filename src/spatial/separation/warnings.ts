// What a person should know about a separation's result.
import { formatTime } from '../../core/quantities';
import type { Sighting } from './segment';
import type { Findings } from './methods';

const VAGUE_CONFIDENCE = 0.65;

export const NOTHING_FOUND =
  'No distinct source was found: the sound is steady noise, or comes from all round.';

export function convergenceWarnings(findings: readonly Findings[], sampleRate: number): string[] {
  const failed = findings.filter(({ hasConverged }) => !hasConverged);
  if (failed.length === 0) return [];
  const start = formatTime(failed[0].planned.startSample / sampleRate, 0);
  const where =
    failed.length < findings.length
      ? ` in ${failed.length} of ${findings.length} blocks, the first at ${start}, which are left unseparated`
      : '';
  return [`FastICA did not converge${where}. That happens in reverberant sound: try AuxIVA.`];
}

export function countWarnings(
  findings: readonly Findings[],
  found: number,
  wanted: number | undefined,
  channelCount: number,
): string[] {
  if (wanted)
    return found < wanted ? [`Only ${found} of the ${wanted} sources could be found.`] : [];
  if (findings.every(({ sightings }) => sightings.length < channelCount)) return [];
  return [
    `${channelCount} channels can part ${channelCount} sources at most. Any others are mixed in with these.`,
  ];
}

export function directionWarnings(
  sources: readonly Pick<Sighting, 'direction' | 'confidence'>[],
): string[] {
  const vague = sources.flatMap(({ direction, confidence }, index) =>
    direction && confidence < VAGUE_CONFIDENCE ? [`source ${index + 1}`] : [],
  );
  if (vague.length === 0) return [];
  const names = new Intl.ListFormat('en-GB').format(vague);
  return [
    `The direction is uncertain for ${names}: there is more reverberation than direct sound.`,
  ];
}
