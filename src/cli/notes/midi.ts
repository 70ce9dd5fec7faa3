import { extname } from 'node:path';
import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { counted } from '../../core/words';
import { findNotes, type FoundNote, type NoteSearch } from '../../notes/transcribe/find-notes';
import { midiFileOf } from '../../notes/transcribe/midi';
import { checkOutput, writeBytes } from '../files';
import { progressJob } from '../progress';
import { say } from '../terminal';

export function checkMidi(path: string): void {
  if (!/^\.midi?$/i.test(extname(path)))
    throw new InputError(`--midi writes a MIDI file, so "${path}" must end in .mid.`);
  checkOutput(path);
}

export async function writeNotes(
  path: string,
  recording: Recording,
  search: NoteSearch,
): Promise<FoundNote[]> {
  const notes = await findNotes(recording, search, progressJob('Finding notes'));
  await writeBytes(path, midiFileOf(notes, recording.sampleRate));
  say(`${path}: ${counted(notes.length, 'note')}`);
  return notes;
}
