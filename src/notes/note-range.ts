// Which notes there are, and how long their tiles last.
import { InputError } from '../core/errors';
import { range } from '../core/numbers';
import { hzToNote, noteName, noteToHz, parseNote } from '../core/pitch';
import { formatFrequency } from '../core/quantities';

/** A0, the lowest key of a piano. */
export const LOWEST_NOTE = 21;
export const MOST_HARMONICS = 16;

/** The last note below half the sample rate. */
export function highestNote(sampleRate: number, tuningHz: number): number {
  return Math.ceil(hzToNote(sampleRate / 2, tuningHz)) - 1;
}

export function notesFrom(first: number, last: number): number[] {
  return range(Math.max(0, last - first + 1)).map((index) => first + index);
}

/** The time from one of a note's coefficients to the next: 1/(2 · bandwidth). */
export function tileSeconds(note: number, tuningHz: number): number {
  return 0.5 / (noteToHz(note + 0.5, tuningHz) - noteToHz(note - 0.5, tuningHz));
}

export function checkNote(note: number, sampleRate: number, tuningHz: number): void {
  const highest = highestNote(sampleRate, tuningHz);
  if (note < LOWEST_NOTE) {
    throw new InputError(`${noteName(note)} is too low. Notes start at ${noteName(LOWEST_NOTE)}.`);
  }
  if (note > highest) {
    throw new InputError(
      `${noteName(note)} (${formatFrequency(noteToHz(note, tuningHz))}) is above the Nyquist ` +
        `frequency, ${formatFrequency(sampleRate / 2)}. The highest note is ${noteName(highest)}.`,
    );
  }
}

/**
 * The notes whose bands hold a note's first `count` harmonics, its own among them. A harmonic
 * that lies where two bands overlap, as the 7th and the 11th do, takes both.
 */
export function harmonicNotes(note: number, count: number): number[] {
  const pitches = range(count).map((index) => note + 12 * Math.log2(index + 1));
  return [...new Set(pitches.flatMap((pitch) => [pitch - 0.2, pitch + 0.2].map(Math.round)))];
}

/** Reads names and runs, as in `A4, C5` or `C3..E3 G3`. The result ascends. */
export function parseNotes(text: string): number[] {
  const parts = text.match(/[^\s,;]+/g);
  if (!parts) throw new InputError('No note was named. Give names such as A4,C5 or C4..E4.');
  const notes = parts.flatMap((part) => {
    const ends = (/^(.+?)\.\.(.+)$/.exec(part)?.slice(1) ?? [part]).map(parseNote);
    return notesFrom(Math.min(...ends), Math.max(...ends));
  });
  return [...new Set(notes)].sort((a, b) => a - b);
}

/** The inverse of `parseNotes`. */
export function formatNotes(notes: readonly number[]): string {
  const all = new Set(notes);
  const firsts = [...all].filter((note) => !all.has(note - 1)).sort((a, b) => a - b);
  const runs = firsts.map((first) => {
    let last = first;
    while (all.has(last + 1)) last++;
    return last > first ? `${noteName(first)}..${noteName(last)}` : noteName(first);
  });
  return runs.join(', ');
}
