// What each tool makes of a drag over the piano roll. All of them snap to whole notes.
import { wholeSpan } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { widened, type Span } from '../../core/span';
import { LOWEST_NOTE, notesFrom } from '../../notes/note-range';
import { united, type NoteSpan } from '../../notes/note-spans';
import { rollContext, soundingColumns } from '../../notes/roll';
import { visibleSpan } from '../../view/time-axis';
import type { SelectMode } from '../selecting';
import type { Gesture, Place, ToolSurface } from '../tools/gestures';
import { HARMONICS_OF_A_NOTE } from './transcription';
import type { NotesView } from './notes-view';
import { rollColumnLength } from './roll-tiles';

/** `pitch` is a fractional MIDI number. */
export interface RollPlace extends Place {
  readonly pitch: number;
}

/** The brush keeps to its note until the pointer is this many semitones away. */
const BRUSH_GRIP = 1;

export function rollSurface(view: NotesView): ToolSurface<RollPlace, readonly NoteSpan[]> {
  const { selection, document, editor } = view;
  return {
    box: (tool, from, to) =>
      runsOf(
        tool === 'time'
          ? notesFrom(LOWEST_NOTE, view.highestNote.value)
          : notesBetween(from.pitch, to.pitch),
        tool === 'band' ? wholeSpan(document.shape) : spanBetween(from.sample, to.sample),
      ),
    lasso: runsInside,
    sketch: (runs = []) => (selection.sketch.value = runs),
    select: (runs, mode) => selection.select(runs, mode),
    click({ sample, pitch }, mode) {
      const found = view.transcription.noteAt(Math.round(pitch), sample);
      if (found) {
        if (view.harmonics.value === 1) view.harmonics.value = HARMONICS_OF_A_NOTE;
        const { note, startSample, endSample } = found;
        return selection.select([{ note, startSample, endSample }], mode);
      }
      if (mode !== 'replace') return;
      editor.selecting.clear();
      editor.player.seek(sample);
    },
    brush: (start, mode) => brushGesture(view, start, mode),
    wand: (place, mode) => void selectSounding(view, place, mode),
    pan(place, last, start) {
      document.viewport.pan(last.x - place.x);
      view.pan(start.pitch - place.pitch);
    },
  };
}

/** What the brush covers between two samples, which is never beyond the recording. */
export function brushSpan({ editor, document }: NotesView, from: number, to: number): Span {
  const radius = (editor.tools.brushSize.value / 2) * document.viewport.time.value.samplesPerPixel;
  const { startSample, endSample } = widened(spanBetween(from, to), Math.round(radius));
  return {
    startSample: Math.max(0, startSample),
    endSample: Math.min(document.shape.frameCount, endSample),
  };
}

function brushGesture(view: NotesView, first: RollPlace, mode: SelectMode): Gesture<RollPlace> {
  const { selection, brushAction } = view;
  let [note, sample] = [Math.round(first.pitch), first.sample];
  const move = (place: RollPlace): void => {
    const next = Math.abs(place.pitch - note) > BRUSH_GRIP ? Math.round(place.pitch) : note;
    const covered = runsOf(notesBetween(note, next), brushSpan(view, sample, place.sample));
    selection.sketch.value = united([...selection.sketch.value, ...covered]);
    [note, sample] = [next, place.sample];
  };
  move(first);
  return {
    move,
    finish() {
      if (brushAction.value === 'select') selection.select(selection.sketch.value, mode);
      else void view.apply(brushAction.value, selection.sketch.value);
    },
  };
}

/** Where the middle of each note's row lies inside a closed path. */
function runsInside(path: readonly RollPlace[]): NoteSpan[] {
  const pitches = path.map(({ pitch }) => pitch);
  return notesBetween(Math.min(...pitches), Math.max(...pitches)).flatMap((note) => {
    const crossings = path
      .flatMap((from, index) => {
        const to = path[(index + 1) % path.length];
        const share = (note - from.pitch) / (to.pitch - from.pitch);
        const crosses = from.pitch > note !== to.pitch > note;
        return crosses ? [from.sample + share * (to.sample - from.sample)] : [];
      })
      .sort((a, b) => a - b);
    return crossings.flatMap((sample, index) =>
      index % 2 === 0 ? [{ note, ...spanBetween(sample, crossings[index + 1]) }] : [],
    );
  });
}

/** Selects the clicked note for as long as it sounds on screen. */
async function selectSounding(view: NotesView, at: RollPlace, mode: SelectMode): Promise<void> {
  const { editor, document, workers } = view;
  const time = document.viewport.time.value;
  const samplesPerColumn = rollColumnLength(time.samplesPerPixel);
  const startSample = Math.floor(time.startSample);
  const columns = Math.ceil((visibleSpan(time).endSample - startSample) / samplesPerColumn);
  const [channel] = document.editedChannels.value;
  const request = {
    tuningHz: view.tuningHz.value,
    channel,
    startSample,
    samplesPerColumn,
    columns,
  };
  const sound = document.sound(widened(visibleSpan(time), rollContext(document.shape.sampleRate)));
  const roll = await editor.activity.run('Magic wand', (job) =>
    workers.measurements.run('roll', { sound, request: { ...request, draft: true } }, job),
  );
  if (!roll || document !== editor.document) return;
  const note = Math.round(at.pitch);
  const column = Math.floor((at.sample - startSample) / samplesPerColumn);
  const [from, to] = soundingColumns(roll, note, column, editor.tools.wandToleranceDb.value).map(
    (edge) => clamp(startSample + edge * samplesPerColumn, 0, document.shape.frameCount),
  );
  view.selection.select([{ note, startSample: from, endSample: to }], mode);
}

function runsOf(notes: readonly number[], span: Span): NoteSpan[] {
  return notes.map((note) => ({ note, ...span }));
}

function notesBetween(a: number, b: number): number[] {
  return notesFrom(Math.round(Math.min(a, b)), Math.round(Math.max(a, b)));
}

function spanBetween(a: number, b: number): Span {
  return { startSample: Math.floor(Math.min(a, b)), endSample: Math.floor(Math.max(a, b)) + 1 };
}
