import type { ReadonlySignal } from '@preact/signals-core';
import type { EditorDocument } from '../document';
import type { Editor } from '../editor';
import type { NotesWorkers } from './workers';

/** What the parts of the Notes view share. */
export interface NotesContext {
  readonly editor: Editor;
  readonly document: EditorDocument;
  readonly workers: NotesWorkers;
  readonly tuningHz: ReadonlySignal<number>;
  readonly highestNote: ReadonlySignal<number>;
  /** Brings a note into view. */
  reveal(note: number): void;
}
