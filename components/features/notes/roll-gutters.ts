import { customElement } from 'lit/decorators.js';
import { notesViewOf } from '../../../src/app/notes/notes-view';
import { notesIn } from '../../../src/notes/note-spans';
import { levelLegend } from '../../../src/view/legend';
import { drawKeyboard } from '../../../src/view/notes/keyboard';
import { drawLegend } from '../../../src/view/rulers';
import { CanvasElement } from '../../base/canvas-element';
import type { Size } from '../../base/redraw';

const TINTS = { soloed: '#f5a742', selected: '#8fd8ff', pointed: '#8b95a8' };

/** The roll's axis. The keys of the selected notes are lit. */
@customElement('burin-keyboard')
export class Keyboard extends CanvasElement {
  protected draw(context: CanvasRenderingContext2D, { width, height }: Size): void {
    const { range, selection, listening, pointer } = notesViewOf(this.editor);
    const selected = notesIn(selection.runs.value);
    const lit = listening.isSoloed.value ? TINTS.soloed : TINTS.selected;
    drawKeyboard(context, { ...range.value, height }, width - 2, (note) =>
      selected.includes(note) ? lit : note === pointer.value?.note ? TINTS.pointed : undefined,
    );
  }
}

/** What the roll's colours mean. */
@customElement('burin-roll-legend')
export class RollLegend extends CanvasElement {
  protected draw(context: CanvasRenderingContext2D, { height }: Size): void {
    const colours = this.editor.display.colourMap.value;
    drawLegend(context, levelLegend(notesViewOf(this.editor).levels.value, colours), height);
  }
}
