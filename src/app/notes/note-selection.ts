import { batch, computed, signal } from '@preact/signals-core';
import { wholeSpan } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { hzToNote, noteToHz } from '../../core/pitch';
import { hullOf, type Span } from '../../core/span';
import type { Region } from '../../edit/region';
import { checkNote, LOWEST_NOTE, notesFrom } from '../../notes/note-range';
import { notesIn, united, without, type NoteSpan } from '../../notes/note-spans';
import type { SelectMode } from '../selecting';
import type { NotesContext } from './context';

/**
 * The selected notes. The editor's own selection is kept as the box round them, so that playing,
 * looping and zooming work as ever. One that was made elsewhere snaps to the notes inside it.
 */
export class NoteSelection {
  /** What a drag has covered so far. */
  readonly sketch = signal<readonly NoteSpan[]>([]);

  readonly runs = computed((): readonly NoteSpan[] => {
    const { editor, document, tuningHz, highestNote } = this.view;
    const made = this.made.value;
    if (made && made.box === document.selection.value) return made.runs;
    const bounds = editor.selecting.bounds.value;
    if (!bounds) return [];
    const low = Math.max(LOWEST_NOTE, Math.ceil(hzToNote(bounds.lowHz, tuningHz.value)));
    const high = Math.min(highestNote.value, hzToNote(bounds.highHz, tuningHz.value));
    return notesFrom(low, Math.floor(high)).map((note) => ({ note, ...hullOf([bounds]) }));
  });

  /** That of the selected notes, or else the whole recording. */
  readonly span = computed((): Span => {
    const runs = this.runs.value;
    return runs.length > 0 ? hullOf(runs) : wholeSpan(this.view.document.shape);
  });

  private readonly made = signal<{ box?: Region; runs: readonly NoteSpan[] } | undefined>(
    undefined,
  );

  constructor(private readonly view: NotesContext) {}

  select(runs: readonly NoteSpan[], mode: SelectMode = 'replace'): void {
    const { editor, document, tuningHz } = this.view;
    const kept = mode === 'replace' ? [] : this.runs.value;
    const result = mode === 'subtract' ? without(kept, runs) : united([...kept, ...runs]);
    if (result.length === 0) return editor.selecting.clear();
    const notes = notesIn(result);
    const [lowHz, highHz] = [Math.min(...notes) - 0.5, Math.max(...notes) + 0.5].map((pitch) =>
      clamp(noteToHz(pitch, tuningHz.value), 0, document.shape.sampleRate / 2),
    );
    batch(() => {
      editor.selecting.select({ kind: 'box', ...hullOf(result), lowHz, highHz });
      this.made.value = { box: document.selection.value, runs: result };
    });
  }

  /** Typed notes over a typed span. Throws an `InputError` if a note has no band. */
  selectBlock(notes: readonly number[], span: Span): void {
    const { document, tuningHz } = this.view;
    for (const note of notes) checkNote(note, document.shape.sampleRate, tuningHz.value);
    this.select(notes.map((note) => ({ note, ...span })));
    if (notes.length > 0) this.view.reveal(notes[0]);
  }
}
