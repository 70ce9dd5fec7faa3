import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { NoteCommands } from '../../../src/app/notes/commands';
import { notesViewOf, type NotesView } from '../../../src/app/notes/notes-view';
import { InputError } from '../../../src/core/errors';
import { formatTime, parseTime } from '../../../src/core/quantities';
import type { Span } from '../../../src/core/span';
import { counted } from '../../../src/core/words';
import { extentOf } from '../../../src/notes/note-edit';
import { formatNotes, MOST_HARMONICS, parseNotes } from '../../../src/notes/note-range';
import { notesIn } from '../../../src/notes/note-spans';
import { parseTuning } from '../../../src/notes/tuning';
import { button, choicesOf, segments, slider } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import '../../base/text-field';
import './atom-inspector';

const BASES = choicesOf({ fast: 'Fast', published: 'Published' });

/** The selected notes as text, what can be done to them, the tuning and the basis. */
@customElement('burin-notes-panel')
export class NotesPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        --label-width: 70px;
      }
      h2 {
        margin: 12px 0 4px;
      }
      .pair {
        display: grid;
        grid-template-columns: minmax(0, 1fr) auto;
        align-items: start;
        gap: 8px;
      }
      .pair > button {
        margin-top: 2px;
      }
      p {
        margin: 2px 0;
        font-size: 12px;
      }
    `,
  ];

  @property({ attribute: false }) commands!: NoteCommands;

  override render(): TemplateResult {
    const { editor, commands } = this;
    const view = notesViewOf(editor);
    const estimate = {
      label: 'Estimate the tuning from the recording',
      run: () => view.estimateTuning(),
    };
    return html`
      <h2>Selected notes</h2>
      ${this.typedSelection(view)}
      ${slider('Harmonics', view.harmonics, {
        ...{
          min: 1,
          max: MOST_HARMONICS,
          format: (count) => (count > 1 ? `1 to ${count}` : 'none'),
        },
        tooltip: 'How many of each note’s harmonics an edit takes along',
      })}
      ${slider('Gain', view.gainDb, {
        ...{ min: -40, max: 24, format: (db) => `${db > 0 ? '+' : ''}${db} dB` },
        tooltip: 'The change of level that Gain applies',
      })}
      <div class="row">
        ${button(commands.mute, { text: 'Mute' })} ${button(commands.solo, { text: 'Solo' })}
        ${button(commands.gain, { text: 'Gain' })} ${button(commands.hear, { text: 'Hear alone' })}
      </div>
      <p class="muted">${this.marginOf(view)}</p>

      <h2>Whole notes</h2>
      <div class="row">
        ${button(commands.find, { text: 'Find notes' })}
        ${button(commands.midi, { text: 'Export MIDI' })}
      </div>
      <p class="muted" role="status">${this.foundIn(view)}</p>

      <h2>Roll</h2>
      <div class="pair">
        <burin-text-field
          label="Tuning"
          tooltip="The frequency of A4"
          .value="${view.tuningHz.value} Hz"
          .commit=${(text: string) => (view.chosenTuningHz.value = parseTuning(text))}
        ></burin-text-field>
        ${button(estimate, { text: 'Estimate' })}
      </div>
      ${slider('Depth', view.depthDb, {
        ...{ min: 20, max: 90, format: (db) => `${db} dB` },
        tooltip: 'How far below the loudest note the roll shows',
      })}

      <h2>Basis</h2>
      ${segments('Basis', view.basis, BASES, 'The basis that edits go through. The published one takes about two seconds of sound')}
      <burin-atom-inspector .editor=${editor}></burin-atom-inspector>
    `;
  }

  private typedSelection({ selection, document }: NotesView): TemplateResult {
    const { sampleRate, frameCount } = document.shape;
    const notes = notesIn(selection.runs.value);
    const span = selection.span.value;
    const setNotes = (text: string): void =>
      selection.selectBlock(text.trim() === '' ? [] : parseNotes(text), span);
    const timeField = (label: string, end: keyof Span): TemplateResult => {
      const commit = (text: string): void => {
        const next = { ...span, [end]: Math.min(frameCount, parseTime(text, sampleRate)) };
        if (next.startSample >= next.endSample) throw new InputError('From must come before To.');
        selection.selectBlock(notes, next);
      };
      return html`<burin-text-field
        label=${label}
        tooltip="A time, such as 1.5, 0:01.500 or 66150smp"
        ?disabled=${notes.length === 0}
        .value=${formatTime(span[end] / sampleRate)}
        .commit=${commit}
      ></burin-text-field>`;
    };
    return html`<burin-text-field
        label="Notes"
        placeholder="A4, Bb3, C5..E5"
        tooltip="Names, or runs such as C5..E5"
        .value=${formatNotes(notes)}
        .commit=${setNotes}
      ></burin-text-field>
      ${timeField('From', 'startSample')} ${timeField('To', 'endSample')}`;
  }

  private foundIn({ transcription }: NotesView): string {
    const count = transcription.notes.value?.length;
    if (count === undefined) return 'Tells notes from their harmonics. Estimate the tuning first.';
    const advice = transcription.isStale
      ? 'They were found before the last edit.'
      : 'Click one to select it with its harmonics.';
    return count > 0 ? `${counted(count, 'note')}. ${advice}` : 'No notes were found.';
  }

  private marginOf(view: NotesView): string {
    const runs = view.selection.runs.value;
    if (runs.length === 0) return 'Drag over the roll, or type notes.';
    const { sampleRate } = view.document.shape;
    const [own, solo] = (['mute', 'solo'] as const).map((action) => {
      const edit = { ...view.editOf(action, runs), basis: 'fast' } as const;
      return (extentOf(edit, sampleRate).marginLength / sampleRate).toFixed(2);
    });
    return `Margin: ${own} s, or up to ${solo} s for a solo.`;
  }
}
