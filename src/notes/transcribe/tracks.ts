// From the notes of each moment to notes with a start and an end. Time is in columns of the roll.
import { meanSquare, quantile } from '../../dsp/statistics';
import { HARMONIC_STEPS } from './pitches';

export interface Track {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  readonly amplitude: number;
}

// Columns last about 12 ms.
const LONGEST_GAP = 6;
const SHORTEST_NOTE = 6;
const SHORTEST_TILES = 1.5;
/** An attack takes up to so many columns or tiles, and rises by at least these factors. */
const ATTACK_COLUMNS = 7;
const ATTACK_TILES = 2;
const LEAST_RISE = 1.6;
const LEAST_FIRST_RISE = 2;
/** A note that lies on a harmonic of another, and is weaker than this share of it, is that harmonic. */
const GHOST_SHARE = 0.5;
const LATE_GHOST_SHARE = 0.25;
/** A note has ended when it has fallen to this share of its peak. */
const ENDING_SHARE = 0.06;

/** As a ratio of powers. */
const LEAST_PROMINENCE = 16;
const PITCHED_HARMONICS = 3;
const ROWS_AROUND = 6;

/** The stretches in which a row is a note, across short gaps. */
function runsOf(presence: Float32Array): [start: number, end: number][] {
  const runs: [number, number][] = [];
  presence.forEach((amplitude, column) => {
    const last = runs.at(-1);
    if (amplitude === 0) return;
    if (last && column - last[1] <= LONGEST_GAP) last[1] = column + 1;
    else runs.push([column, column + 1]);
  });
  return runs;
}

/** One row of the roll, column by column. */
export interface RowLevels {
  readonly row: number;
  /** Its amplitude as a note, and 0 where it is none. */
  readonly presence: Float32Array;
  readonly fundamental: Float32Array;
  /** Of its lower harmonics together. */
  readonly envelope: Float32Array;
  /** How long the band takes to answer, in columns. A low band is slow, and rings before its note. */
  readonly tileLength: number;
}

/** The roll has no delay, so a band is halfway up at the very moment that its note starts. */
function attackNear(
  levels: Float32Array,
  column: number,
  reach: number,
): { at: number; rise: number } {
  let peak = column;
  for (let at = column; at <= column + reach; at++) if (levels[at] > levels[peak]) peak = at;
  let valley = peak;
  for (let at = peak; at >= column - reach; at--) if (levels[at] < levels[valley]) valley = at;
  const halfway = (levels[peak] + levels[valley]) / 2;
  let at = peak;
  while (at > valley && levels[at - 1] >= halfway) at--;
  return { at, rise: column < reach ? Infinity : levels[peak] / levels[valley] };
}

/** Where a note is struck within a run. A run that merely comes out from under another note has no attack. */
function attacksIn(
  { envelope, fundamental, tileLength }: RowLevels,
  start: number,
  end: number,
): number[] {
  const reach = Math.max(ATTACK_COLUMNS, Math.round(ATTACK_TILES * tileLength));
  const first = attackNear(fundamental, start, reach).rise >= LEAST_FIRST_RISE;
  const starts = first ? [attackNear(envelope, start, reach).at] : [];
  for (let column = start + ATTACK_COLUMNS; column < end - SHORTEST_NOTE; column++) {
    if (
      fundamental[column] > fundamental[column - 1] ||
      fundamental[column] >= fundamental[column + 1]
    )
      continue;
    const rises = (levels: Float32Array): boolean =>
      Math.max(...levels.subarray(column, column + ATTACK_COLUMNS + 1)) >=
      LEAST_RISE * levels[column];
    const { at } = attackNear(envelope, column, ATTACK_COLUMNS);
    if (rises(fundamental) && rises(envelope) && at - (starts.at(-1) ?? -Infinity) > reach)
      starts.push(at);
  }
  return starts;
}

export function tracksOn(levels: RowLevels): Track[] {
  const { row, presence, tileLength } = levels;
  const shortest = Math.max(SHORTEST_NOTE, SHORTEST_TILES * tileLength);
  return runsOf(presence).flatMap(([first, last]) => {
    const starts = attacksIn(levels, first, last);
    return starts.flatMap((start, index) => {
      let end = starts[index + 1] ?? last;
      const own = presence
        .subarray(start, end)
        .filter((value) => value > 0)
        .sort();
      if (own.length < shortest) return [];
      // Not the very peak, which may be the noise of an attack.
      const amplitude = own[Math.max(own.length >> 1, own.length - SHORTEST_NOTE)];
      while (presence[end - 1] < ENDING_SHARE * amplitude) end--;
      return [{ row, start, end, amplitude }];
    });
  });
}

/** Whether, over its length, one of a track's low harmonics stands clear of the rows round it. Noise does not. */
export function isPitched({ row, start, end }: Track, rows: readonly Float32Array[]): boolean {
  const powerOf = (levels: Float32Array): number => meanSquare(levels.subarray(start, end));
  return HARMONIC_STEPS.slice(0, PITCHED_HARMONICS).some((step) => {
    const at = row + step;
    if (at >= rows.length) return false;
    const around = rows.slice(Math.max(0, at - ROWS_AROUND), at + ROWS_AROUND + 1);
    return powerOf(rows[at]) > LEAST_PROMINENCE * quantile(Float64Array.from(around, powerOf), 0.4);
  });
}

function isGhostOf(track: Track, other: Track): boolean {
  const step = track.row - other.row;
  if (other.start > track.start + ATTACK_COLUMNS || other.end <= track.start) return false;
  const startsWith = track.start - other.start <= ATTACK_COLUMNS;
  const isPartial =
    Math.abs(step) === 1 || (step > 0 && HARMONIC_STEPS.includes(step)) || step > HARMONIC_STEPS[7];
  return (
    isPartial && track.amplitude < (startsWith ? GHOST_SHARE : LATE_GHOST_SHARE) * other.amplitude
  );
}

/** In order of time, without those that are harmonics or leakage of a louder note. */
export function withoutGhosts(tracks: readonly Track[]): Track[] {
  const inOrder = tracks.toSorted((a, b) => a.start - b.start || a.row - b.row);
  let [sounding, next] = [[] as Track[], 0];
  return inOrder.filter((track) => {
    while (inOrder[next]?.start <= track.start + ATTACK_COLUMNS) sounding.push(inOrder[next++]);
    sounding = sounding.filter(({ end }) => end > track.start);
    return !sounding.some((other) => isGhostOf(track, other));
  });
}
