import { html, nothing, type TemplateResult } from 'lit';
import type { Editor } from '../../../src/app/editor';
import type { NoteCommands } from '../../../src/app/notes/commands';
import { notesViewOf } from '../../../src/app/notes/notes-view';
import { BRUSH_SIZES, type Tool } from '../../../src/app/tools/tools';
import { formatNotes } from '../../../src/notes/note-range';
import { notesIn } from '../../../src/notes/note-spans';
import { button, choicesOf, dropdown, slider } from '../../base/controls';

const BRUSH_ACTIONS = choicesOf({ mute: 'Mute', gain: 'Apply the gain', select: 'Select' });
const ADDING = 'Shift adds, Alt subtracts.';
const HINTS: Record<Tool, string> = {
  brush: 'Paint along a note. Click a key to solo it.',
  marquee: `Drag over notes. ${ADDING}`,
  lasso: `Draw round notes. ${ADDING}`,
  wand: `Click a note to select it while it sounds. ${ADDING}`,
  time: `Drag to select all notes over a span. ${ADDING}`,
  band: `Drag to select notes from start to end. ${ADDING}`,
  hand: 'Drag to pan. Ctrl+wheel zooms time, and Alt+wheel the keyboard.',
};

/** The bar above the piano roll. */
export function noteToolOptions(editor: Editor, commands: NoteCommands): TemplateResult {
  const { selection, listening, brushAction } = notesViewOf(editor);
  const { tool, brushSize, wandToleranceDb } = editor.tools;
  if (listening.isSoloed.value) {
    return html`<strong class="clipped">Solo: ${formatNotes(notesIn(selection.runs.value))}</strong>
      ${button(commands.solo, { text: 'Keep as an edit' })}
      ${button({ label: 'Hear everything', run: () => selection.select([]) })}
      <span class="muted clipped">Only listening. Shift-click adds keys.</span>`;
  }
  const brush = html`${dropdown('Brush', brushAction, BRUSH_ACTIONS, 'What a stroke does')}
  ${slider('Size', brushSize, {
    ...{ min: BRUSH_SIZES.least, max: BRUSH_SIZES.most, format: (size) => `${size} px` },
    tooltip: 'The brush’s length in time ([ and ])',
  })}`;
  const wand = slider('Tolerance', wandToleranceDb, {
    ...{ min: 1, max: 60, format: (db) => `${db} dB` },
    tooltip: 'How far below the clicked level the note still counts as sounding',
  });
  return html`${tool.value === 'brush' ? brush : tool.value === 'wand' ? wand : nothing}
    <span class="muted clipped">${HINTS[tool.value]}</span>`;
}
