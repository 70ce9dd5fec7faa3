import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { ChevronLeft, ChevronRight, Trash2 } from 'lucide';
import { showExport } from '../../../src/app/export-dialog';
import type { MarkerCommands } from '../../../src/app/markers/commands';
import { markingOf } from '../../../src/app/markers/marking';
import type { Marker } from '../../../src/audio/audio-file';
import { formatTime, parseNumber, parseTime } from '../../../src/core/quantities';
import type { Span } from '../../../src/core/span';
import { counted } from '../../../src/core/words';
import { formatLevel } from '../../../src/levels/levels';
import { spanOf } from '../../../src/markers/markers';
import type { TrackRules } from '../../../src/markers/track-rules';
import { button } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import '../../base/text-field';
import './marker-list';

/** The markers and regions, the tracks that they make, and label files. */
@customElement('burin-markers-panel')
export class MarkersPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        --label-width: 96px;
        display: flex;
        flex: 1;
        flex-direction: column;
        padding-top: 6px;
      }
      burin-marker-list,
      .empty {
        flex: 1;
        min-height: 90px;
      }
      .edges {
        --label-width: auto;
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: 0 10px;
      }
      h2 {
        margin: 10px 0 0;
      }
      summary {
        padding: 2px 0;
        color: var(--muted);
        cursor: pointer;
      }
    `,
  ];

  @property({ attribute: false }) commands!: MarkerCommands;

  override render(): TemplateResult {
    const { editor, commands } = this;
    const marking = markingOf(editor);
    const { markers } = editor.document;
    const isEnabled = (): boolean => markers.length > 0;
    const current = marking.current.value;
    const clear = { label: 'Delete all markers', run: () => marking.remove(markers), isEnabled };
    const read = {
      label: 'Add the labels of a file from Audacity',
      run: () => marking.importLabels(),
    };
    const write = {
      label: 'Save the markers as a label file for Audacity',
      run: () => marking.exportLabels(),
      isEnabled,
    };
    return html`
      <div class="row">
        ${button(commands.add, { text: 'Add a marker' })}
        ${button(commands.previous, { icon: ChevronLeft })}
        ${button(commands.next, { icon: ChevronRight })} ${button(clear, { icon: Trash2 })}
      </div>
      ${
        markers.length > 0
          ? html`<burin-marker-list .editor=${editor}></burin-marker-list>`
          : html`<p class="muted empty">
              Press K to mark the playhead, even while playing. With a selection, K makes a region.
            </p>`
      }
      ${current ? this.place(current) : nothing} ${this.tracks()}
      <h2>Label file</h2>
      <div class="row">${button(read, { text: 'Import…' })} ${button(write, { text: 'Save' })}</div>
    `;
  }

  private place(marker: Marker): TemplateResult {
    const marking = markingOf(this.editor);
    const { sampleRate } = this.editor.document.shape;
    const edge = (label: string, side: keyof Span): TemplateResult =>
      html`<burin-text-field
        label=${label}
        tooltip="Type a time, or drag the marker under the ruler"
        .value=${formatTime(spanOf(marker)[side] / sampleRate)}
        .commit=${(text: string) => marking.change(marking.moving(marker, side, parseTime(text, sampleRate)))}
      ></burin-text-field>`;
    if (!marker.length) return html`<div class="edges">${edge('At', 'startSample')}</div>`;
    const select = { label: 'Select the time of this region', run: () => marking.select(marker) };
    const join = {
      label: 'Make one region of this and the next',
      run: () => marking.joinWithFollowing(),
      isEnabled: () => marking.following.value !== undefined,
    };
    return html`<div class="edges">${edge('Start', 'startSample')} ${edge('End', 'endSample')}</div>
      <div class="row">
        ${button(select, { text: 'Select' })} ${button(join, { text: 'Join with next' })}
      </div>`;
  }

  private tracks(): TemplateResult {
    const marking = markingOf(this.editor);
    const { gapSeconds, shortestSeconds, silenceLufs } = marking.rules.value;
    const seconds = (text: string): number => parseTime(text, 1000) / 1000;
    const rule = (
      key: keyof TrackRules,
      label: string,
      tooltip: string,
      value: string,
      parse: (text: string) => unknown,
    ): TemplateResult =>
      html`<burin-text-field
        label=${label}
        tooltip=${tooltip}
        placeholder=${key === 'silenceLufs' ? 'automatic' : ''}
        .value=${value}
        .commit=${(text: string) => (marking.rules.value = { ...marking.rules.value, [key]: parse(text) })}
      ></burin-text-field>`;
    const lufs = (text: string): number | undefined =>
      text.trim() ? parseNumber(text.replace(/lufs\s*$/i, '')) : undefined;
    const find = {
      label:
        'Make a region of each stretch between silences, in place of the regions that there are',
      run: () => marking.findTracks(),
      isEnabled: () => !marking.finding.task.value,
    };
    const count = marking.tracks.value.length;
    const split = {
      label: 'Write one file a track. A region is a track, and a marker starts one',
      run: () => showExport(this.editor, 'tracks'),
      isEnabled: () => count > 0,
    };
    return html`<h2>Tracks</h2>
      <div class="row">
        ${button(find, { text: 'Find tracks' })}
        ${button(split, { text: count > 0 ? `Export ${counted(count, 'track')}…` : 'Export tracks…' })}
      </div>
      <details>
        <summary>What divides tracks</summary>
        ${rule('gapSeconds', 'Shortest gap', 'A shorter silence is a rest', `${gapSeconds} s`, seconds)}
        ${rule('shortestSeconds', 'Shortest track', 'Shorter sound joins the nearer track', `${shortestSeconds} s`, seconds)}
        ${rule('silenceLufs', 'Silence below', 'By default it is found from the recording’s own noise', silenceLufs === undefined ? '' : formatLevel(silenceLufs, 'LUFS'), lufs)}
      </details>`;
  }
}
