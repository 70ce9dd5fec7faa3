import { computed, signal } from '@preact/signals-core';
import { mappedSpan } from '../../audio/time-map';
import type { Job } from '../../core/job';
import { counted } from '../../core/words';
import { moveBetween } from '../../flow/moves';
import type { Stage } from '../../flow/stage';
import { harmonicNotes } from '../../notes/note-range';
import type { FoundNote } from '../../notes/transcribe/find-notes';
import { midiFileOf } from '../../notes/transcribe/midi';
import { TaskHandle } from '../activity';
import { download } from '../download';
import { spanOfRegion } from '../../edit/region-span';
import type { NotesContext } from './context';

/** How many a click on a found note takes along. */
export const HARMONICS_OF_A_NOTE = 8;

/** The notes that were found in a document. */
export class Transcription {
  readonly finding = new TaskHandle();
  private readonly found = signal<{ stage: Stage; notes: readonly FoundNote[] } | undefined>(
    undefined,
  );

  /** They follow cuts. */
  readonly notes = computed((): readonly FoundNote[] | undefined => {
    const found = this.found.value;
    const move = found && moveBetween(found.stage, this.view.document.history.value.stage);
    if (!move) return found?.notes;
    return found.notes.flatMap((note) => {
      const span = mappedSpan(move.map, note);
      return span ? [{ ...note, ...span }] : [];
    });
  });

  constructor(private readonly view: NotesContext) {}

  /** Whether the sound was edited after they were found. */
  get isStale(): boolean {
    const found = this.found.value;
    return found !== undefined && found.stage !== this.view.document.history.value.stage;
  }

  /** In the selected time, or in all. */
  async find(): Promise<void> {
    const { editor, document, workers, tuningHz } = this.view;
    const work = async (job: Job): Promise<void> => {
      await document.settled();
      const { stage } = document.history.peek();
      const span = spanOfRegion(document.selection.peek(), stage.shape);
      const search = { tuningHz: tuningHz.peek(), span, channels: document.editedChannels.peek() };
      this.found.value = {
        stage,
        notes: await workers.measurements.run('find', { sound: document.sound(), search }, job),
      };
    };
    await editor.activity.run('Find the notes', work, this.finding);
  }

  /** The found note on a row, or else the nearest below it that has a harmonic there. */
  noteAt(row: number, sample: number): FoundNote | undefined {
    return this.notes.value
      ?.filter(({ startSample, endSample }) => sample >= startSample && sample < endSample)
      .sort((a, b) => b.note - a.note)
      .find(({ note }) => harmonicNotes(note, HARMONICS_OF_A_NOTE).includes(row));
  }

  exportMidi(): void {
    const { document, editor } = this.view;
    const [notes = [], name] = [this.notes.value, `${document.stem}.mid`];
    download(
      new Blob([midiFileOf(notes, document.shape.sampleRate)], { type: 'audio/midi' }),
      name,
    );
    editor.activity.notify('info', `Exported ${counted(notes.length, 'note')} as ${name}.`);
  }
}
