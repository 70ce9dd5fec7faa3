import { computed, effect, signal } from '@preact/signals-core';
import type { NoteEdit } from '../../notes/note-edit';
import { notesIn, type NoteSpan } from '../../notes/note-spans';
import type { NotesContext } from './context';
import type { NoteSelection } from './note-selection';

interface Listened extends NotesContext {
  readonly selection: NoteSelection;
  editOf(action: 'mute', runs: readonly NoteSpan[]): NoteEdit;
}

/** Hearing the selected notes alone, which leaves the sound as it is. */
export class Listening {
  /** Whether keys are soloed, so that all playback is of the selection alone. A new one ends it. */
  readonly isSoloed = computed(() => this.soloed.value === this.view.selection.runs.value);

  private readonly soloed = signal<readonly NoteSpan[] | undefined>(undefined);

  constructor(private readonly view: Listened) {}

  /** A click on a key: solos its note over the selected span, or lets go of it if it is soloed. */
  toggleSolo(note: number, isAdded: boolean): void {
    const { selection, editor } = this.view;
    const from = editor.player.position.value;
    const notes = this.isSoloed.value ? notesIn(selection.runs.value) : [];
    const isReleased = notes.includes(note) && (isAdded || notes.length === 1);
    const mode = isReleased ? 'subtract' : isAdded ? 'add' : 'replace';
    selection.select([{ note, ...selection.span.value }], mode);
    if (selection.runs.value.length === 0) return;
    this.soloed.value = selection.runs.value;
    this.hear(from);
  }

  endSolo(): void {
    this.soloed.value = undefined;
  }

  hear(from?: number): void {
    const { editor, document, workers, selection } = this.view;
    const muting = { ...this.view.editOf('mute', selection.runs.value), basis: 'fast' } as const;
    const ready = workers.listening.run('listenTo', { sound: document.sound(), muting });
    const read = (channel: number, start: number, length: number): Promise<Float32Array> =>
      ready.then(() => workers.listening.run('hear', { channel, start, length }));
    editor.player.audition({ ...document.shape, read }, selection.span.value, from);
  }

  /** Keeps the player to the solo, whatever starts it. Returns a function that ends both. */
  followPlayer(): () => void {
    const { player } = this.view.editor;
    const stopFollowing = effect(() => {
      if (!this.isSoloed.value) return;
      player.stop();
      player.playInstead = (from) => this.hear(from);
      return () => {
        player.playInstead = undefined;
        player.stop();
      };
    });
    return () => {
      stopFollowing();
      this.endSolo();
    };
  }
}
