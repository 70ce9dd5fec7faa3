import { clamp } from '../../core/numbers';
import { notesFrom } from '../../notes/note-range';

/** A stretch of the keyboard, in fractional MIDI numbers. Note n occupies n − ½ to n + ½. */
export interface PitchRange {
  readonly bottom: number;
  readonly top: number;
}

/** The pitches up a picture, in CSS pixels. */
export interface PitchAxis extends PitchRange {
  readonly height: number;
}

const FEWEST_SEMITONES = 7;

export function pitchToY({ bottom, top, height }: PitchAxis, pitch: number): number {
  return (height * (top - pitch)) / (top - bottom);
}

export function yToPitch({ bottom, top, height }: PitchAxis, y: number): number {
  return top - (y * (top - bottom)) / height;
}

/** A note's row, on whole pixels. */
export function rowOf(axis: PitchAxis, note: number): { y: number; height: number } {
  const y = Math.round(pitchToY(axis, note + 0.5));
  return { y, height: Math.round(pitchToY(axis, note - 0.5)) - y };
}

export function visibleNotes({ bottom, top }: PitchRange): number[] {
  return notesFrom(Math.floor(bottom + 0.5), Math.ceil(top - 0.5));
}

export function isBlackKey(note: number): boolean {
  return [1, 3, 6, 8, 10].includes(note % 12);
}

/** The range nearest to `wanted` that stays inside `limits` and the deepest zoom. */
export function rangeWithin(wanted: PitchRange, limits: PitchRange): PitchRange {
  const size = clamp(wanted.top - wanted.bottom, FEWEST_SEMITONES, limits.top - limits.bottom);
  const bottom = clamp(wanted.bottom, limits.bottom, limits.top - size);
  return { bottom, top: bottom + size };
}

/** Magnified by `factor`, with the pitch at `anchor`, a share of the height from the top, still. */
export function zoomedRange(
  { bottom, top }: PitchRange,
  factor: number,
  anchor: number,
): PitchRange {
  const size = Math.max(FEWEST_SEMITONES, (top - bottom) / factor);
  const newTop = top - anchor * (top - bottom - size);
  return { bottom: newTop - size, top: newTop };
}
