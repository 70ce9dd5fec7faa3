import * as v from 'valibot';
import type { OperationKind } from '../audio/operation-kind';
import type { RecordingShape } from '../audio/recording';
import { InputError } from '../core/errors';
import { checkpoint, stepOf } from '../core/job';
import { dbToGain, gainToDb } from '../core/numbers';
import { parseDb } from '../core/quantities';
import { between, wholeBetween } from '../core/schemas';
import { blocksOf, hullOf, widened, type Span } from '../core/span';
import { checkBasis } from './bases';
import { BASIS_NAMES } from './basis';
import { basisChoiceOf, extentOf, withNoteEdit, type NoteEdit } from './note-edit';
import { checkNote, formatNotes, MOST_HARMONICS } from './note-range';
import { notesIn } from './note-spans';
import { LEAST_TUNING_HZ, MOST_TUNING_HZ } from './tuning';

const MOST_GAIN_DB = 60;
const MOST_NOTE_RUNS = 10_000;
const PATCH_LENGTH = 2 ** 16;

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
    const { startSample, endSample } = reach(operation, recording);
    checkBasis(basisChoiceOf(operation, sampleRate), endSample - startSample);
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

  reach,

  async *patches(input, operation, job) {
    // Nearly all of the published basis's time goes into building it, during the first read.
    const building = operation.basis === 'published' ? 0.95 : 0;
    const edited = withNoteEdit(input, operation, stepOf(job, 0, building));
    const blocks = extentOf(operation, input.sampleRate).stretches.flatMap((stretch) => [
      ...blocksOf(
        {
          startSample: Math.max(0, stretch.startSample),
          endSample: Math.min(input.frameCount, stretch.endSample),
        },
        PATCH_LENGTH,
      ),
    ]);
    for (const [index, { startSample, endSample }] of blocks.entries()) {
      for (const channel of operation.channels) {
        const samples = await edited.read(channel, startSample, endSample - startSample);
        yield { channel, startSample, samples };
      }
      checkpoint(stepOf(job, building, 1), (index + 1) / blocks.length);
    }
  },
};

function reach(operation: NotesOperation, { sampleRate }: RecordingShape): Span {
  const { stretches, contextLength } = extentOf(operation, sampleRate);
  return widened(hullOf(stretches), contextLength);
}
