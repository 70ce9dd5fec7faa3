// Analyses sound note by note, for the screen and the loudspeakers. It changes nothing.
import { transfer } from 'comlink';
import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import { atomPortrait, type AtomPortrait } from '../../notes/atom-portrait';
import type { BasisName } from '../../notes/basis';
import { withNoteEdit, type NoteEdit } from '../../notes/note-edit';
import { computeRoll, type Roll, type RollRequest } from '../../notes/roll';
import { findNotes, type FoundNote, type NoteSearch } from '../../notes/transcribe/find-notes';
import { estimateTuning } from '../../notes/tuning';
import { recordingFrom, type WithSound } from '../workers/portable';
import { serve } from '../workers/serve';

let heard: readonly [whole: Recording, muted: Recording];

const tasks = {
  async roll({ sound, request }: WithSound<{ request: RollRequest }>, job: Job): Promise<Roll> {
    const roll = await computeRoll(recordingFrom(sound), request, job);
    return transfer(roll, [roll.energies.buffer]);
  },

  tuning({ sound }: WithSound<object>, job: Job): Promise<number> {
    return estimateTuning(recordingFrom(sound), job);
  },

  find({ sound, search }: WithSound<{ search: NoteSearch }>, job: Job): Promise<FoundNote[]> {
    return findNotes(recordingFrom(sound), search, job);
  },

  portrait(atom: { basis: BasisName; note: number; tuningHz: number }): AtomPortrait {
    return atomPortrait(atom.basis, atom.note, atom.tuningHz);
  },

  /** From now on, `hear` gives what this edit would take away. */
  listenTo({ sound, muting }: WithSound<{ muting: NoteEdit }>): void {
    const whole = recordingFrom(sound);
    heard = [whole, withNoteEdit(whole, muting)];
  },

  async hear(at: { channel: number; start: number; length: number }): Promise<Float32Array> {
    const reads = heard.map((recording) => recording.read(at.channel, at.start, at.length));
    const [whole, muted] = await Promise.all(reads);
    return whole.map((value, n) => value - muted[n]);
  },
};

export type NotesTasks = typeof tasks;
serve(tasks);
