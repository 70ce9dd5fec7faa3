import type { ReadonlySignal } from '@preact/signals-core';
import type { Command } from '../commands';
import type { Editor } from '../editor';
import { notesViewOf, type NoteAction, type NotesView } from './notes-view';

type Name = NoteAction | 'hear' | 'find' | 'midi' | 'higher' | 'lower' | 'taller' | 'shorter';
export type NoteCommands = Readonly<Record<Name, Command>>;

const PAN_SEMITONES = 6;

/** They are enabled only while the roll is on screen, where some take the place of the editor's. */
export function noteCommands(editor: Editor, isShown: ReadonlySignal<boolean>): NoteCommands {
  const { player } = editor;
  const command = (
    label: string,
    keys: string[],
    run: (view: NotesView) => unknown,
    isEnabled: (view: NotesView) => boolean = () => true,
  ): Command => ({
    label,
    keys,
    run: () => run(notesViewOf(editor)),
    isEnabled: () => isShown.value && isEnabled(notesViewOf(editor)),
  });
  const hasNotes = ({ selection }: NotesView): boolean => selection.runs.value.length > 0;
  const edit = (label: string, keys: string[], action: NoteAction): Command => ({
    ...command(label, keys, (view) => view.apply(action, view.selection.runs.value), hasNotes),
    changesSelected: true,
  });
  return {
    mute: edit('Mute the selected notes', ['Delete', 'Backspace'], 'mute'),
    solo: edit('Keep only the selected notes', ['S'], 'solo'),
    gain: edit('Apply the gain to the selected notes', ['G'], 'gain'),
    hear: command(
      'Play only the selected notes',
      ['Shift+Space'],
      ({ listening }) => (player.isPlaying.value ? player.stop() : listening.hear()),
      hasNotes,
    ),
    find: command('Find the notes', ['D'], ({ transcription }) => transcription.find()),
    midi: command(
      'Export the found notes as MIDI',
      [],
      ({ transcription }) => transcription.exportMidi(),
      ({ transcription }) => Boolean(transcription.notes.value?.length),
    ),
    higher: command('Higher notes', ['ArrowUp'], (view) => view.pan(PAN_SEMITONES)),
    lower: command('Lower notes', ['ArrowDown'], (view) => view.pan(-PAN_SEMITONES)),
    taller: command('Fewer notes', ['Shift+ArrowUp'], (view) => view.zoom(1.5)),
    shorter: command('More notes', ['Shift+ArrowDown'], (view) => view.zoom(1 / 1.5)),
  };
}
