import { signal } from '@preact/signals-core';
import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { exportSound, type ExportFormat } from '../../src/app/exporting';
import { planOutput } from '../../src/audio/output';
import { SAMPLE_FORMATS, type SampleFormat } from '../../src/audio/pcm/formats';
import { messageOf } from '../../src/core/errors';
import { button, choicesOf, dropdown, type Choices } from '../base/controls';
import { EditorElement } from '../base/editor-element';

const CONTAINERS = choicesOf({ wav: 'WAV', flac: 'FLAC' });
const FORMATS = { wav: ['s16', 's24', 's32', 'f32'], flac: ['s16', 's24', 's32'] } as const;
const SCOPES = choicesOf({ all: 'The whole recording', selection: 'Only what is selected' });

/** What to export, and in which format. Enter exports. */
@customElement('burin-export-form')
export class ExportForm extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        width: 360px;
      }
      .caveat {
        color: var(--accent);
      }
    `,
  ];

  private readonly scope = signal<'all' | 'selection'>('all');
  private readonly container = signal<'wav' | 'flac'>('wav');
  private readonly sampleFormat = signal<SampleFormat | undefined>(undefined);

  override connectedCallback(): void {
    super.connectedCallback();
    this.container.value = this.editor.document.file.container === 'FLAC' ? 'flac' : 'wav';
  }

  override firstUpdated(): void {
    this.renderRoot.querySelector('button')?.focus();
  }

  override render(): TemplateResult {
    const { document, selecting, dialog } = this.editor;
    const container = this.container.value;
    const own = document.file.sampleFormat;
    const formats: Choices<SampleFormat | undefined> = [
      [undefined, own ? `As the source (${SAMPLE_FORMATS[own].name})` : 'As decoded'],
      ...FORMATS[container].map((format) => [format, SAMPLE_FORMATS[format].name] as const),
    ];
    const [sampleFormat] = formats.find(([format]) => format === this.sampleFormat.value) ?? [];
    const run = (): void => {
      const region = this.scope.value === 'selection' ? selecting.region.value : undefined;
      dialog.value = undefined;
      void exportSound(this.editor, { container, sampleFormat }, region);
    };
    return html`
      ${selecting.bounds.value ? dropdown('Sound', this.scope, SCOPES, 'What goes into the file') : nothing}
      ${dropdown('File type', this.container, CONTAINERS, 'Both are lossless')}
      ${dropdown('Samples', this.sampleFormat, formats, 'How each sample is stored')}
      <p class="muted">
        In the source’s format, every sample that you did not edit comes out bit for bit.
      </p>
      ${this.caveats({ container, sampleFormat }).map((text) => html`<p class="caveat">${text}</p>`)}
      <div class="row">
        ${button({ label: 'Export the file', keys: ['Enter'], run }, { primary: true })}
      </div>
    `;
  }

  /** What this format would lose, or why it cannot hold the recording at all. */
  private caveats(format: ExportFormat): readonly string[] {
    const { file } = this.editor.document;
    try {
      return planOutput(file, { ...format, source: file }).warnings;
    } catch (error) {
      return [messageOf(error)];
    }
  }
}
