// What each tool makes of a drag over the piano roll. All of them snap to whole notes.
import { wholeSpan } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { widened, type Span } from '../../core/span';
import { LOWEST_NOTE, notesFrom } from '../../notes/note-range';
import { united, type NoteSpan } from '../../notes/note-spans';
import { rollContext, soundingColumns } from '../../notes/roll';
import { visibleSpan } from '../../view/time-axis';
import type { SelectMode } from '../selecting';
import type { Tool } from '../tools/tools';
import type { NotesView } from './notes-view';
import { rollColumnLength } from './roll-tiles';

/** A point of the roll: in CSS pixels, and in samples and fractional MIDI numbers. */
export interface RollPlace {
  readonly x: number;
  readonly y: number;
  readonly sample: number;
  readonly pitch: number;
}

export interface RollGesture {
  move(place: RollPlace): void;
  finish(): void;
}

/** A drag shorter than this is a click. */
const CLICK_PIXELS = 3;
/** The brush keeps to its note until the pointer is this many semitones away. */
const BRUSH_GRIP = 1;

export function beginRollGesture(
  view: NotesView,
  tool: Tool,
  first: RollPlace,
  mode: SelectMode,
): RollGesture {
  const whole = wholeSpan(view.document.shape);
  const notesTo = (last: RollPlace): number[] => notesBetween(first.pitch, last.pitch);
  const spanTo = (last: RollPlace): Span => spanBetween(first.sample, last.sample);
  const selecting = (runsOf: (path: RollPlace[], last: RollPlace) => NoteSpan[]): RollGesture =>
    selectingGesture(view, first, mode, runsOf);
  switch (tool) {
    case 'brush':
      return brushGesture(view, first, mode);
    case 'marquee':
      return selecting((_, last) => block(notesTo(last), spanTo(last)));
    case 'band':
      return selecting((_, last) => block(notesTo(last), whole));
    case 'time':
      return selecting((_, last) =>
        block(notesFrom(LOWEST_NOTE, view.highestNote.value), spanTo(last)),
      );
    case 'lasso':
      return selecting(runsInside);
    case 'wand':
      return { move() {}, finish: () => void selectSounding(view, first, mode) };
    case 'hand':
      return handGesture(view, first);
  }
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

function brushGesture(view: NotesView, first: RollPlace, mode: SelectMode): RollGesture {
  const { selection, brushAction } = view;
  let [note, sample] = [Math.round(first.pitch), first.sample];
  const move = (place: RollPlace): void => {
    const next = Math.abs(place.pitch - note) > BRUSH_GRIP ? Math.round(place.pitch) : note;
    const covered = block(notesBetween(note, next), brushSpan(view, sample, place.sample));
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

/** A click deselects, and moves the playhead. */
function selectingGesture(
  { selection, editor }: NotesView,
  first: RollPlace,
  mode: SelectMode,
  runsOf: (path: RollPlace[], last: RollPlace) => NoteSpan[],
): RollGesture {
  const path = [first];
  let isDrag = false;
  return {
    move(place) {
      path.push(place);
      isDrag ||= Math.hypot(place.x - first.x, place.y - first.y) >= CLICK_PIXELS;
      if (isDrag) selection.sketch.value = runsOf(path, place);
    },
    finish() {
      selection.select(selection.sketch.value, mode);
      if (!isDrag && mode === 'replace') editor.player.seek(first.sample);
    },
  };
}

function handGesture(view: NotesView, first: RollPlace): RollGesture {
  let lastX = first.x;
  return {
    move({ x, pitch }) {
      view.document.viewport.pan(lastX - x);
      view.pan(first.pitch - pitch);
      lastX = x;
    },
    finish() {},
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

function block(notes: readonly number[], span: Span): NoteSpan[] {
  return notes.map((note) => ({ note, ...span }));
}

function notesBetween(a: number, b: number): number[] {
  return notesFrom(Math.round(Math.min(a, b)), Math.round(Math.max(a, b)));
}

function spanBetween(a: number, b: number): Span {
  return { startSample: Math.floor(Math.min(a, b)), endSample: Math.floor(Math.max(a, b)) + 1 };
}
