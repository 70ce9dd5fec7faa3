// Proposes tracks from the silences between them. On a record, silence is the surface's own noise.
import type { Marker } from '../audio/audio-file';
import type { Recording } from '../audio/recording';
import type { Job } from '../core/job';
import { clamp } from '../core/numbers';
import { quantile } from '../dsp/statistics';
import { powerToLufs, SLICES_PER_SECOND } from '../levels/loudness';
import { scanLevels, sliceStart } from '../levels/scan';
import { markerOver } from './markers';
import type { TrackRules } from './track-rules';

/** The level is the median over this long, so that clicks and crackle do not break a silence. */
const MEDIAN_SLICES = 0.3 * SLICES_PER_SECOND;
const DIGITAL_SILENCE_LUFS = -100;
/** Surface noise is some decibels louder at the edge of a record than near its label. */
const OVER_FLOOR_DB = 9;
/** Silence lies at least this far below the music, and whatever lies 40 dB below it is silence. */
const UNDER_MUSIC_DB = { least: 12, most: 40 };
/** A track starts this long before its first sound, and the last ends this long after its last. */
const LEAD_SLICES = 0.5 * SLICES_PER_SECOND;
const TAIL_SLICES = 2 * SLICES_PER_SECOND;

/** In slices. */
interface Run {
  readonly start: number;
  readonly end: number;
}

function levelsOf(powers: Float64Array): Float64Array {
  const radius = MEDIAN_SLICES >> 1;
  return powers.map((_, at) => {
    const power = quantile(powers.subarray(Math.max(0, at - radius), at + radius + 1), 0.5);
    return Math.max(DIGITAL_SILENCE_LUFS, powerToLufs(power));
  });
}

/** The floor is the level that the quietest gap's worth of sound stays under, away from the ends. */
function silenceLevel(levels: Float64Array, gap: number, shortest: number): number {
  const sounding = levels.filter((level) => level > DIGITAL_SILENCE_LUFS);
  const inner = levels.subarray(shortest, -shortest);
  const searched = inner.length > gap ? inner : levels;
  const floor = quantile(searched, Math.min(1, gap / searched.length / 2));
  const music = quantile(sounding, 0.75);
  return clamp(floor + OVER_FLOOR_DB, music - UNDER_MUSIC_DB.most, music - UNDER_MUSIC_DB.least);
}

/** Stretches of sound, which only a gap of `gap` slices or more divides. */
function soundsIn(levels: Float64Array, threshold: number, gap: number): Run[] {
  const runs: Run[] = [];
  levels.forEach((level, at) => {
    if (!(level > threshold)) return;
    const last = runs.at(-1);
    if (last && at - last.end < gap) runs[runs.length - 1] = { start: last.start, end: at + 1 };
    else runs.push({ start: at, end: at + 1 });
  });
  return runs;
}

/** Joins each run that is too short to its nearer neighbour, the closest pairs first. */
function joinedUp(sounds: readonly Run[], shortest: number): Run[] {
  const runs = [...sounds];
  const isShort = ({ start, end }: Run): boolean => end - start < shortest;
  for (;;) {
    let [nearest, least] = [0, Infinity];
    for (let at = 1; at < runs.length; at++) {
      const distance = runs[at].start - runs[at - 1].end;
      if (distance < least && (isShort(runs[at - 1]) || isShort(runs[at])))
        [nearest, least] = [at, distance];
    }
    if (nearest === 0) return runs;
    runs.splice(nearest - 1, 2, { start: runs[nearest - 1].start, end: runs[nearest].end });
  }
}

/** Under a second of sound that stands alone is a thump, such as the needle's drop. */
function isThump({ start, end }: Run): boolean {
  return end - start < SLICES_PER_SECOND;
}

/** Regions that meet end to end, so that nothing is left out but the lead-in and the run-out. */
export async function findTracks(
  recording: Recording,
  { gapSeconds, shortestSeconds, silenceLufs }: TrackRules,
  job: Job = {},
): Promise<Marker[]> {
  const levels = levelsOf((await scanLevels(recording, { skipsTruePeak: true }, job)).powers);
  const [gap, shortest] = [gapSeconds, shortestSeconds].map((time) =>
    Math.round(time * SLICES_PER_SECOND),
  );
  const sounds = soundsIn(levels, silenceLufs ?? silenceLevel(levels, gap, shortest), gap);
  const [first, last] = [
    sounds.findIndex((run) => !isThump(run)),
    sounds.findLastIndex((run) => !isThump(run)),
  ];
  if (first < 0) return [];
  const runs = joinedUp(sounds.slice(first, last + 1), shortest);
  const starts = runs.map(({ start }, at) =>
    Math.max(start - LEAD_SLICES, at > 0 ? (start + runs[at - 1].end) / 2 : 0),
  );
  const edges = [...starts, sounds[last].end + TAIL_SLICES].map((slice) =>
    Math.min(recording.frameCount, sliceStart(slice, recording.sampleRate)),
  );
  return runs.map((_, at) =>
    markerOver({ startSample: edges[at], endSample: edges[at + 1] }, `Track ${at + 1}`),
  );
}
