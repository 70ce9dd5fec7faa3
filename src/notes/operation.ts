import * as v from 'valibot';
import { passagesIn } from '../audio/time-map';
import { InputError } from '../core/errors';
import { dbToGain, gainToDb } from '../core/numbers';
import { parseDb } from '../core/quantities';
import { between, wholeBetween } from '../core/schemas';
import { hullOf, lengthOf } from '../core/span';
import { soundGone, type OperationKind } from '../flow/operation-kind';
import { checkBasis } from './bases';
import { BASIS_NAMES } from './basis';
import { basisChoiceOf, extentOf, noteEditStep, type NoteEdit } from './note-edit';
import { checkNote, formatNotes, MOST_HARMONICS } from './note-range';
import { notesIn } from './note-spans';
import { LEAST_TUNING_HZ, MOST_TUNING_HZ } from './tuning';

const MOST_GAIN_DB = 60;
const MOST_NOTE_RUNS = 10_000;

export interface NotesOperation extends NoteEdit {
  readonly kind: 'notes';
}

/** A linear gain from a level in decibels. */
export function parseGain(text: string): number {
  const db = parseDb(text);
  if (db > MOST_GAIN_DB) {
    throw new InputError(`A note can be lifted by ${MOST_GAIN_DB} dB at most, not by "${text}".`);
  }
  return dbToGain(db);
}

const noteGainSchema = v.object({
  note: wholeBetween(0, 255),
  startSample: wholeBetween(0, Number.MAX_SAFE_INTEGER),
  endSample: wholeBetween(1, Number.MAX_SAFE_INTEGER),
  gain: between(0, dbToGain(MOST_GAIN_DB)),
});

export const notesKind: OperationKind<NotesOperation> = {
  schema: v.object({
    kind: v.literal('notes'),
    basis: v.picklist(BASIS_NAMES),
    tuningHz: between(LEAST_TUNING_HZ, MOST_TUNING_HZ),
    channels: v.pipe(v.array(wholeBetween(0, 255)), v.minLength(1), v.maxLength(256)),
    notes: v.pipe(v.array(noteGainSchema), v.minLength(1), v.maxLength(MOST_NOTE_RUNS)),
    harmonics: wholeBetween(1, MOST_HARMONICS),
    solo: v.boolean(),
  }),

  check(operation, recording) {
    const { sampleRate, frameCount, channelCount } = recording;
    if (operation.channels.some((channel) => channel >= channelCount)) {
      throw new InputError(`A note edit names a channel past the recording's ${channelCount}.`);
    }
    for (const { note, startSample, endSample } of operation.notes) {
      checkNote(note, sampleRate, operation.tuningHz);
      if (startSample >= endSample || endSample > frameCount) {
        throw new InputError('A note edit has a span that is empty or runs past the recording.');
      }
    }
    const { stretches, contextLength } = extentOf(operation, sampleRate);
    checkBasis(
      basisChoiceOf(operation, sampleRate),
      lengthOf(hullOf(stretches)) + 2 * contextLength,
    );
  },

  describe({ notes, solo, harmonics }) {
    const names = formatNotes(notesIn(notes));
    const what = names.length > 24 ? `${notesIn(notes).length} notes` : names;
    const subject = harmonics > 1 ? `${what} with harmonics` : what;
    const { gain } = notes[0];
    if (solo) return `Solo ${subject}`;
    if (notes.some((run) => run.gain !== gain)) return `Edit ${subject}`;
    if (gain === 0) return `Mute ${subject}`;
    const db = Number(Math.abs(gainToDb(gain)).toFixed(1));
    return `${gain < 1 ? 'Lower' : 'Lift'} ${subject} by ${db} dB`;
  },

  step: noteEditStep,

  moved(operation, { map }) {
    const notes = operation.notes.flatMap((run) =>
      passagesIn(map, run).map(({ to }) => ({ ...run, ...to })),
    );
    if (notes.length === 0) throw soundGone();
    return { ...operation, notes };
  },
};
