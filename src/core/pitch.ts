import { InputError } from './errors';

export const STANDARD_TUNING_HZ = 440;
const A4 = 69;
const NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
const NOTE_PATTERN = /^([A-Ga-g])([#♯b♭♮]{0,2})([-−]?\d{1,2})$/;

/** Notes are MIDI numbers: middle C is 60. */
export function noteToHz(note: number, tuningHz: number = STANDARD_TUNING_HZ): number {
  return tuningHz * 2 ** ((note - A4) / 12);
}

/** Fractional between the semitones. */
export function hzToNote(hz: number, tuningHz: number = STANDARD_TUNING_HZ): number {
  return A4 + 12 * Math.log2(hz / tuningHz);
}

export function noteName(note: number): string {
  const octave = Math.floor(note / 12);
  return `${NAMES[note - 12 * octave]}${octave - 1}`;
}

const LOWEST_NAMED_HZ = 16;

/** Such as "A4 +3¢", and nothing for what is too low to be heard as a note. */
export function describePitch(hz: number): string {
  if (hz < LOWEST_NAMED_HZ) return '';
  const note = Math.round(hzToNote(hz));
  const cents = Math.round(100 * (hzToNote(hz) - note));
  return `${noteName(note)} ${cents < 0 ? '−' : '+'}${Math.abs(cents)}¢`;
}

export function looksLikeNote(text: string): boolean {
  return NOTE_PATTERN.test(text.trim());
}

/** Reads a name as musicians type it: A4, a4, Bb3, A#3, B♭3. */
export function parseNote(text: string): number {
  const [, letter, accidentals, octave] = NOTE_PATTERN.exec(text.trim()) ?? [];
  if (!letter) {
    throw new InputError(`"${text}" is not a note. Give a letter and an octave, as in A4 or Bb3.`);
  }
  if (/^[-−](?!1$)/.test(octave)) {
    const meant = `${letter}${accidentals}${octave.slice(1)}`;
    throw new InputError(
      `"${text}" is not a note: the lowest octave is -1. Did you mean ${meant}?`,
    );
  }
  let note = NAMES.indexOf(letter.toUpperCase()) + 12 * (Number(octave.replace('−', '-')) + 1);
  for (const accidental of accidentals) {
    if ('#♯'.includes(accidental)) note++;
    if ('b♭'.includes(accidental)) note--;
  }
  return note;
}
