// Follows sources from block to block, which undoes the arbitrary order in which each block finds them.
import { dot, indexOfLargest } from '../../dsp/statistics';
import { degreesBetween, meanDirection } from '../harmonics';
import { sumOf } from '../../dsp/vectors';
import type { Sighting } from './segment';
import { likeness } from './columns';

/** A source may move this far between two sightings and still be taken for itself. */
const MOST_DEGREES_MOVED = 25;
const LEAST_LIKENESS = 0.85;

/** One source's sightings, in order of time. */
export type Track = Sighting[];

/** Above 0 if the two could be one source, and 1 if they are the same. */
function affinity(a: Sighting, b: Sighting): number {
  if (a.direction && b.direction)
    return 1 - degreesBetween(a.direction, b.direction) / MOST_DEGREES_MOVED;
  return (likeness(a.signature, b.signature) - LEAST_LIKENESS) / (1 - LEAST_LIKENESS);
}

/** Adds one block's sightings to the tracks that they continue, the surest first, or to new ones. */
export function follow(tracks: Track[], sightings: readonly Sighting[]): void {
  const pairs = tracks
    .flatMap((track) =>
      sightings.map((sighting) => ({
        track,
        sighting,
        score: affinity(track[track.length - 1], sighting),
      })),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const taken = new Set<Track | Sighting>();
  for (const { track, sighting } of pairs) {
    if (taken.has(track) || taken.has(sighting)) continue;
    // Only a track's latest signature is needed, and a long recording has many.
    track[track.length - 1].signature.length = 0;
    track.push(sighting);
    taken.add(track).add(sighting);
  }
  for (const sighting of sightings) if (!taken.has(sighting)) tracks.push([sighting]);
}

export function energyOf(track: Track): number {
  return sumOf(track.map(({ powers }) => sumOf(powers)));
}

/** A track's mean confidence and direction, in which each sighting counts by its power. */
export function summaryOf(track: Track): Pick<Sighting, 'confidence' | 'direction'> {
  const weights = track.map(({ powers }) => sumOf(powers));
  const directions = track.flatMap(({ direction }) => direction ?? []);
  return {
    confidence:
      dot(
        track.map(({ confidence }) => confidence),
        weights,
      ) / sumOf(weights),
    direction: directions.length > 0 ? meanDirection(directions, weights) : undefined,
  };
}

export function loudestChannel(track: Track): number {
  return indexOfLargest(
    track[0].powers.map((_, channel) => sumOf(track.map(({ powers }) => powers[channel]))),
  );
}
