import { customElement } from 'lit/decorators.js';
import { brushSpan } from '../../../src/app/notes/gestures';
import { notesViewOf } from '../../../src/app/notes/notes-view';
import { clamp } from '../../../src/core/numbers';
import { noteName, noteToHz } from '../../../src/core/pitch';
import { formatFrequency } from '../../../src/core/quantities';
import { harmonicNotes } from '../../../src/notes/note-range';
import { united, without, type NoteSpan } from '../../../src/notes/note-spans';
import { rowOf, type PitchAxis } from '../../../src/view/notes/pitch-axis';
import { sampleToX } from '../../../src/view/time-axis';
import { CanvasElement } from '../../base/canvas-element';
import type { Size } from '../../base/redraw';

/** What lies over the roll: the selection and its harmonics, a solo's shade, and the pointer. */
@customElement('burin-roll-marks')
export class RollMarks extends CanvasElement {
  protected draw(context: CanvasRenderingContext2D, { width, height }: Size): void {
    const view = notesViewOf(this.editor);
    const { runs, sketch } = view.selection;
    const { isSoloed } = view.listening;
    const axis = { ...view.range.value, height };
    if (isSoloed.value) {
      const shade = this.pathOf(this.withHarmonics(runs.value), axis);
      shade.rect(0, 0, width, height);
      context.fillStyle = '#0b0c10b8';
      context.fill(shade, 'evenodd');
    }
    this.drawFound(context, view.transcription.notes.value ?? [], axis);
    this.outline(context, runs.value, axis, isSoloed.value ? '#f5a742' : '#8fd8ff');
    this.outline(context, sketch.value, axis, '#ffffff');

    const { note, sample } = view.pointer.value ?? {};
    if (note === undefined || sketch.value.length > 0) return;
    const row = rowOf(axis, note);
    context.fillStyle = '#ffffff14';
    context.fillRect(0, row.y, width, row.height - 1);
    if (sample !== undefined && this.editor.tools.tool.value === 'brush') {
      this.outline(context, [{ note, ...brushSpan(view, sample, sample) }], axis, '#ffffff');
    }
    const text = `${noteName(note)} · ${formatFrequency(noteToHz(note, view.tuningHz.value))}`;
    const x = sample === undefined ? 0 : sampleToX(view.document.viewport.time.value, sample);
    context.font = '11px system-ui, sans-serif';
    const boxWidth = context.measureText(text).width + 10;
    const left = clamp(x + 12, 0, width - boxWidth);
    const top = row.y < 24 ? row.y + row.height + 4 : row.y - 22;
    context.fillStyle = '#14161be6';
    context.fillRect(left, top, boxWidth, 17);
    context.fillStyle = '#e3e6ec';
    context.fillText(text, left + 5, top + 12);
  }

  /** A frame round each note, with a bar at its start. */
  private drawFound(
    context: CanvasRenderingContext2D,
    notes: readonly NoteSpan[],
    axis: PitchAxis,
  ): void {
    const time = this.editor.document.viewport.time.value;
    context.strokeStyle = context.fillStyle = '#7fd99a';
    for (const { note, startSample, endSample } of notes) {
      const [left, right] = [startSample, endSample].map((sample) =>
        Math.round(clamp(sampleToX(time, sample), -4, time.width + 4)),
      );
      if (right < 0 || left > time.width) continue;
      const { y, height } = rowOf(axis, note);
      context.strokeRect(left + 0.5, y - 0.5, right - left - 1, height);
      context.fillRect(left, y, 2, height);
    }
  }

  /** The harmonics that an edit would take along are dashed. */
  private outline(
    context: CanvasRenderingContext2D,
    runs: readonly NoteSpan[],
    axis: PitchAxis,
    colour: string,
  ): void {
    const own = this.pathOf(runs, axis);
    context.fillStyle = `${colour}1f`;
    context.fill(own);
    context.strokeStyle = colour;
    context.stroke(this.pathOf(runs, axis, true));
    context.strokeStyle = `${colour}a0`;
    context.setLineDash([3, 3]);
    context.stroke(this.pathOf(without(this.withHarmonics(runs), runs), axis, true));
    context.setLineDash([]);
  }

  private withHarmonics(runs: readonly NoteSpan[]): NoteSpan[] {
    const count = notesViewOf(this.editor).harmonics.value;
    return united(
      runs.flatMap((run) => harmonicNotes(run.note, count).map((note) => ({ ...run, note }))),
    );
  }

  /** Neighbouring notes with one span make one rectangle. An outline runs in the gaps between rows. */
  private pathOf(runs: readonly NoteSpan[], axis: PitchAxis, isOutline = false): Path2D {
    const time = this.editor.document.viewport.time.value;
    const keyOf = (run: NoteSpan, note: number): string =>
      [note, run.startSample, run.endSample].join();
    const keys = new Set(runs.map((run) => keyOf(run, run.note)));
    const xOf = (sample: number): number =>
      Math.round(clamp(sampleToX(time, sample), -2, time.width + 2));
    const shift = isOutline ? 0.5 : 0;
    const path = new Path2D();
    for (const run of runs.filter((lowest) => !keys.has(keyOf(lowest, lowest.note - 1)))) {
      let highest = run.note;
      while (keys.has(keyOf(run, highest + 1))) highest++;
      const [top, bottom] = [rowOf(axis, highest).y, rowOf(axis, run.note - 1).y];
      const left = xOf(run.startSample);
      path.rect(left - shift, top - shift, Math.max(1, xOf(run.endSample) - left), bottom - top);
    }
    return path;
  }
}
