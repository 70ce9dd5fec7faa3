import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { ArchiveRestore, Download, FolderOpen, Keyboard, Redo2, Save, Search, Undo2 } from 'lucide';
import { SCRATCHED_RECORD_DEMO } from '../src/app/demos/scratched-record';
import { TEST_SIGNAL_DEMO } from '../src/app/demos/test-signal';
import type { Demo } from '../src/app/demos/demo';
import { openDemo, openFiles, openTrack } from '../src/app/opening';
import type { EditorDocument } from '../src/app/document';
import { describeFormat } from '../src/audio/describe';
import { formatFrequency, formatTime } from '../src/core/quantities';
import { binding, button, dropdown } from './base/controls';
import { EditorElement } from './base/editor-element';
import { featuresOf } from './feature';

function describeFile({ file, shape }: EditorDocument): string {
  const { sampleRate, channelCount, frameCount } = shape;
  return [
    formatTime(frameCount / sampleRate),
    formatFrequency(sampleRate),
    ['mono', 'stereo'][channelCount - 1] ?? `${channelCount} channels`,
    describeFormat(file),
  ].join(' · ');
}

/** Opening, saving, exporting and undo, and the name of what is open. */
@customElement('burin-top-bar')
export class TopBar extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        display: flex;
        align-items: center;
        gap: 6px;
        padding: clamp(3px, 2vh - 10px, 7px) 10px;
        border-bottom: 1px solid var(--line);
        background: var(--surface);
      }
      h1 {
        margin: 0 10px 0 2px;
        color: var(--accent);
        font-size: 16px;
        letter-spacing: 0.02em;
      }
      select {
        flex: none;
        width: 84px;
      }
      .field {
        display: block;
        min-height: 0;
      }
      .field span {
        display: none;
      }
      .field select {
        width: 110px;
        text-overflow: ellipsis;
      }
      .file {
        display: flex;
        flex: 1;
        justify-content: center;
        gap: 10px;
        min-width: 0;
        white-space: nowrap;
      }
    `,
  ];

  @query('input') private picker?: HTMLInputElement;

  override firstUpdated(): void {
    this.editor.showPicker = () => this.picker?.click();
  }

  override render(): TemplateResult {
    const { commands, document, dialog } = this.editor;
    const { file } = commands;
    const showSavedWork = {
      label: 'Work kept in this browser',
      run: () => (dialog.value = 'saved-work'),
    };
    return html`
      <h1>Burin</h1>
      ${button(file.open, { icon: FolderOpen, text: 'Open' })}
      <input type="file" multiple hidden @change=${this.onPicked} />
      <select aria-label="Demos" title="Open a built-in demo" @change=${this.onDemoChosen}>
        <option hidden>Demos</option>
        ${this.demos.map(({ title }) => html`<option>${title}</option>`)}
      </select>
      ${button(showSavedWork, { icon: ArchiveRestore })} ${button(file.undo, { icon: Undo2 })}
      ${button(file.redo, { icon: Redo2 })}
      <div class="file">
        <bdi class="clipped" title=${document.source.name}>${document.source.name}</bdi>
        <span class="muted clipped">${describeFile(document)}</span>
      </div>
      ${this.trackChoice()} ${button(file.search, { icon: Search })}
      ${button(file.help, { icon: Keyboard })}
      ${button(file.save, { icon: Save, text: 'Save project' })}
      ${button(file.export, { icon: Download, text: 'Export', primary: true })}
    `;
  }

  private trackChoice(): TemplateResult | typeof nothing {
    const { tracks } = this.editor.document.file;
    if (!tracks) return nothing;
    const choices = tracks.names.map(
      (name, index) => [index, `Track ${index + 1}: ${name}`] as const,
    );
    const choose = async (track: number): Promise<void> => {
      if (!(await openTrack(this.editor, track))) this.requestUpdate();
    };
    const bound = binding(tracks.open, (track) => void choose(track));
    return dropdown('Sound track', bound, choices, 'Which of the file’s sound tracks is open');
  }

  private get demos(): Demo[] {
    const added = featuresOf(this.editor).flatMap(({ demos = [] }) => demos);
    return [SCRATCHED_RECORD_DEMO, TEST_SIGNAL_DEMO, ...added];
  }

  private onPicked(event: Event): void {
    const input = event.target as HTMLInputElement;
    void openFiles(this.editor, [...(input.files ?? [])]);
    // Otherwise choosing the same file again would be no change.
    input.value = '';
  }

  private onDemoChosen(event: Event): void {
    const select = event.target as HTMLSelectElement;
    void openDemo(this.editor, this.demos[select.selectedIndex - 1]);
    select.selectedIndex = 0;
    select.blur();
  }
}
