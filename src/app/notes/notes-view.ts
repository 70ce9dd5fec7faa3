import { computed, signal } from '@preact/signals-core';
import { remembered } from '../../core/memo';
import { dbToGain } from '../../core/numbers';
import { STANDARD_TUNING_HZ } from '../../core/pitch';
import type { BasisName } from '../../notes/basis';
import type { NoteEdit } from '../../notes/note-edit';
import { highestNote, LOWEST_NOTE } from '../../notes/note-range';
import type { NoteSpan } from '../../notes/note-spans';
import { rangeWithin, zoomedRange, type PitchRange } from '../../view/notes/pitch-axis';
import type { LevelRange } from '../../view/painter';
import { perDocument, type EditorDocument } from '../document';
import type { Editor } from '../editor';
import { Listening } from './listening';
import { NoteSelection } from './note-selection';
import { Transcription } from './transcription';
import { NotesWorkers } from './workers';

export type NoteAction = 'mute' | 'solo' | 'gain';

/** B1 to D7, where most music lies. */
const FIRST_RANGE = { bottom: 34.5, top: 98.5 };
const EVERY_NOTE = { bottom: 0, top: Infinity };
/** Keeps silence from being shown as loud noise. */
const LEAST_CEILING_DB = -70;

const viewsOf = new WeakMap<Editor, (document: EditorDocument) => NotesView>();

/** The Notes view of the open document. Reading it subscribes to a change of document. */
export function notesViewOf(editor: Editor): NotesView {
  return remembered(viewsOf, editor, () => {
    const workers = new NotesWorkers();
    return perDocument((document) => new NotesView(editor, document, workers));
  })(editor.document);
}

/** What the piano roll shows of one document, and how its notes are to be edited. */
export class NotesView {
  readonly selection: NoteSelection;
  readonly listening: Listening;
  readonly transcription: Transcription = new Transcription(this);
  readonly basis = signal<BasisName>('fast');
  readonly harmonics = signal(1);
  readonly gainDb = signal(6);
  readonly brushAction = signal<'mute' | 'gain' | 'select'>('mute');
  /** The tuning that was typed or estimated. */
  readonly chosenTuningHz = signal<number | undefined>(undefined);
  readonly depthDb = signal(36);
  /** The greatest energy that the roll has met, which sets the top of its colours. */
  readonly loudest = signal(0);
  /** Over the keyboard it has no sample. */
  readonly pointer = signal<{ note: number; sample?: number } | undefined>(undefined);
  /** The note that the pointer was last on. */
  readonly inspectedNote = signal(69);

  /** A project opens in the tuning of its last note edit. */
  readonly tuningHz = computed((): number => {
    const operations = this.document.history.value.entries.map((entry) => entry.operation);
    const last = operations.findLast((operation) => operation.kind === 'notes');
    return this.chosenTuningHz.value ?? last?.tuningHz ?? STANDARD_TUNING_HZ;
  });

  readonly highestNote = computed(() =>
    highestNote(this.document.shape.sampleRate, this.tuningHz.value),
  );

  readonly range = computed(() => {
    const limits = { bottom: LOWEST_NOTE - 0.5, top: this.highestNote.value + 0.5 };
    return rangeWithin(this.wantedRange.value, limits);
  });

  readonly levels = computed((): LevelRange => {
    const ceilingDb = Math.max(LEAST_CEILING_DB, Math.floor(10 * Math.log10(this.loudest.value)));
    return { floorDb: ceilingDb - this.depthDb.value, ceilingDb };
  });

  private readonly wantedRange = signal<PitchRange>(FIRST_RANGE);

  constructor(
    readonly editor: Editor,
    readonly document: EditorDocument,
    readonly workers: NotesWorkers,
  ) {
    this.selection = new NoteSelection(this);
    this.listening = new Listening(this);
    const { timesShownAll } = document.viewport;
    const before = timesShownAll.peek();
    timesShownAll.subscribe((times) => {
      if (times > before) this.wantedRange.value = EVERY_NOTE;
    });
  }

  /** Higher notes come into view for positive `semitones`. */
  pan(semitones: number): void {
    const { bottom, top } = this.range.peek();
    this.wantedRange.value = { bottom: bottom + semitones, top: top + semitones };
  }

  /** `anchor`, a share of the height from the top, stays still. */
  zoom(factor: number, anchor: number = 0.5): void {
    this.wantedRange.value = zoomedRange(this.range.peek(), factor, anchor);
  }

  reveal(note: number): void {
    const { bottom, top } = this.range.peek();
    if (note < bottom || note > top) this.pan(note - (bottom + top) / 2);
  }

  pointAt(pointer: { note: number; sample?: number } | undefined): void {
    this.pointer.value = pointer;
    if (pointer) this.inspectedNote.value = pointer.note;
  }

  editOf(action: NoteAction, runs: readonly NoteSpan[]): NoteEdit {
    const gain = { mute: 0, solo: 1, gain: dbToGain(this.gainDb.value) }[action];
    return {
      basis: this.basis.value,
      tuningHz: this.tuningHz.value,
      channels: this.document.editedChannels.value,
      notes: runs.map((run) => ({ ...run, gain })),
      harmonics: this.harmonics.value,
      solo: action === 'solo',
    };
  }

  async apply(action: NoteAction, runs: readonly NoteSpan[]): Promise<void> {
    if (runs.length === 0) return;
    this.listening.endSolo();
    await this.editor.apply({ kind: 'notes', ...this.editOf(action, runs) });
  }

  async estimateTuning(): Promise<void> {
    const hz = await this.editor.activity.run('Estimate the tuning', (job) =>
      this.workers.measurements.run('tuning', { sound: this.document.sound() }, job),
    );
    if (hz === undefined) return;
    this.chosenTuningHz.value = hz;
    this.editor.activity.notify('info', `The recording is tuned to A4 = ${hz} Hz.`);
  }
}
