// The options of `burin notes`, from their text to a note edit.
import { InputError } from '../../core/errors';
import { noteName } from '../../core/pitch';
import type { Span } from '../../core/span';
import type { BasisName } from '../../notes/basis';
import type { NoteEdit } from '../../notes/note-edit';
import { MOST_HARMONICS, parseNotes } from '../../notes/note-range';
import { parseGain } from '../../notes/operation';
import { wholeNumberOption, type SpanOptions } from '../options';

export interface NotesOptions extends SpanOptions {
  readonly output?: string;
  readonly midi?: string;
  readonly mute?: string;
  readonly solo?: string;
  readonly note?: string;
  readonly gain?: string;
  readonly harmonics?: string;
  readonly channel?: string;
  readonly tuning: string;
  readonly basis: BasisName;
  readonly coefficients?: string;
  readonly json?: boolean;
}

export function gainsOption(
  options: NotesOptions,
  span: Span,
): Pick<NoteEdit, 'notes' | 'solo' | 'harmonics'> {
  const listed = (text?: string): number[] => (text === undefined ? [] : parseNotes(text));
  const [muted, soloed] = [listed(options.mute), listed(options.solo)];
  const scaled = options.gain === undefined ? [] : listed(options.note ?? options.solo);
  if (options.gain === undefined ? options.note !== undefined : scaled.length === 0) {
    throw new InputError('--note and --gain go together, as in --note A4 --gain 6.');
  }
  const both = muted.find((note) => soloed.includes(note) || scaled.includes(note));
  if (both !== undefined) {
    throw new InputError(`${noteName(both)} is both muted and kept. Name it once.`);
  }
  const gain = parseGain(options.gain ?? '0');
  const notes = [
    ...soloed.map((note) => ({ note, ...span, gain: 1 })),
    ...scaled.map((note) => ({ note, ...span, gain })),
    ...muted.map((note) => ({ note, ...span, gain: 0 })),
  ];
  if (notes.length === 0 && options.harmonics !== undefined) {
    throw new InputError('--harmonics needs notes. Give --mute, --solo or --note.');
  }
  const harmonics = wholeNumberOption('--harmonics', options.harmonics ?? '1', 1, MOST_HARMONICS);
  return { notes, solo: soloed.length > 0, harmonics };
}
