import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { exportAsSet } from '../../src/app/export-dialog';
import {
  exportSettingsOf,
  type ExportScope,
  type ExportSettings,
} from '../../src/app/export-settings';
import type { ExportFormat, ExportOrder } from '../../src/app/exporting';
import { clippingCheckOf } from '../../src/app/levels/clipping';
import { markingOf } from '../../src/app/markers/marking';
import { isTimeRange } from '../../src/edit/region-span';
import { containerNamed, CONTAINERS, FILE_TYPES } from '../../src/audio/file-types';
import type { OutputPlan } from '../../src/audio/output';
import { SAMPLE_FORMATS, type SampleFormat } from '../../src/audio/pcm/formats';
import { InputError, messageOf } from '../../src/core/errors';
import { counted } from '../../src/core/words';
import { binding, button, dropdown, type Choices } from '../base/controls';
import { EditorElement } from '../base/editor-element';
import '../base/text-field';
import './clipping-offer';
import './tag-fields';

const FILE_TYPE_CHOICES = CONTAINERS.map((one) => [one, FILE_TYPES[one].name] as const);
const SCOPES: Choices<ExportScope> = [
  ['all', 'The whole recording'],
  ['selection', 'Only what is selected'],
  ['time', 'All sound in the selected time'],
  ['tracks', 'One file for each track'],
];

/** What to export, under which name, in which format and with which tags. Enter exports. */
@customElement('burin-export-form')
export class ExportForm extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        width: 400px;
        --label-width: 92px;
      }
      ul {
        max-height: 84px;
        margin: 4px 0;
        padding: 4px 8px;
        overflow: auto;
        border-radius: 5px;
        background: var(--background);
        list-style: none;
      }
      .caveat {
        color: var(--accent);
      }
      .refusal {
        color: var(--danger);
      }
    `,
  ];

  private isExporting = false;

  private get settings(): ExportSettings {
    return exportSettingsOf(this.editor.document);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { settings } = this;
    [settings.scope.value, settings.nextScope] = [settings.nextScope, 'all'];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    if (!this.isExporting) clippingCheckOf(this.editor.document).running.cancel();
  }

  override firstUpdated(): void {
    this.renderRoot.querySelector<HTMLElement>('button.primary')?.focus();
  }

  override render(): TemplateResult {
    const { settings } = this;
    const orders = settings.ordersFor(this.editor.selecting.region.value);
    const { name, format } = settings.orderFor(this.editor.selecting.region.value);
    const isTracks = settings.scope.value === 'tracks';
    const plan = this.planOrRefusal(format);
    const isRefused = typeof plan === 'string';
    const run = {
      label: isTracks ? `Export ${counted(orders.length, 'file')}` : 'Export the file',
      keys: ['Enter'],
      run: () => this.export(),
      isEnabled: () => !isRefused,
    };
    return html`
      ${this.scopeChoice()} ${isTracks ? this.trackNames(orders) : this.nameField(name)}
      ${dropdown('File type', settings.container, FILE_TYPE_CHOICES, 'WAV, FLAC and AIFF are lossless')}
      ${isRefused ? html`<p class="refusal" role="alert">${plan}</p>` : this.coding(plan)}
      <burin-tag-fields
        .own=${this.editor.document.file.tags}
        .changes=${settings.tags}
      ></burin-tag-fields>
      ${isRefused ? nothing : plan.warnings.map((text) => html`<p class="caveat">${text}</p>`)}
      ${
        isRefused
          ? nothing
          : html`<burin-clipping-offer
              .editor=${this.editor}
              .spans=${settings.spansThatCanClip(orders)}
            ></burin-clipping-offer>`
      }
      <div class="row">${button(run, { primary: true })}</div>
    `;
  }

  private export(): void {
    this.isExporting = true;
    void exportAsSet(this.editor, () => this.editor.selecting.region.value);
  }

  private nameField(name: string): TemplateResult {
    return html`<burin-text-field
      label="File name"
      tooltip="The browser saves it among your downloads"
      .value=${name}
      .commit=${(text: string) => this.rename(text.trim())}
    ></burin-text-field>`;
  }

  private trackNames(orders: readonly ExportOrder[]): TemplateResult {
    return html`<ul tabindex="0" aria-label="File names">
        ${orders.map(({ name }) => html`<li class="clipped">${name}</li>`)}
      </ul>
      <p class="muted">The markers give each file its name, title and track number.</p>`;
  }

  /** A new ending chooses the file type. */
  private rename(name: string): void {
    if (/[/\\]/.test(name))
      throw new InputError('A name cannot have / or \\ in it. The browser chooses the folder.');
    const { settings } = this;
    settings.name.value = name;
    settings.container.value = containerNamed(name) ?? settings.container.value;
  }

  private scopeChoice(): TemplateResult | typeof nothing {
    const { selecting, document } = this.editor;
    const region = selecting.region.value;
    const isSelected = region !== undefined && selecting.bounds.value !== undefined;
    const isOffered: Record<ExportScope, boolean> = {
      all: true,
      selection: isSelected,
      time: isSelected && !isTimeRange(region, document.shape),
      tracks: markingOf(this.editor).tracks.value.length > 0,
    };
    const scopes = SCOPES.filter(([scope]) => isOffered[scope]);
    if (scopes.length === 1) return nothing;
    return dropdown('Sound', this.settings.scope, scopes, 'What goes into the file');
  }

  private coding(plan: OutputPlan): TemplateResult {
    const { settings } = this;
    if (plan.bitrate > 0) {
      const choices = settings.bitrates.map((bitrate) => [bitrate, `${bitrate} kbit/s`] as const);
      const bound = binding(plan.bitrate, (bitrate) => (settings.bitrate.value = bitrate));
      const megabytes = (plan.bitrate * plan.frameCount) / plan.sampleRate / 8000;
      return html`${dropdown('Quality', bound, choices, 'A higher bit rate sounds closer to the source')}
        <p class="muted">
          About ${megabytes.toFixed(1)} MB. It is lossy, so keep the project or a lossless copy too.
        </p>`;
    }
    const own = this.editor.document.file.sampleFormat;
    const formats: Choices<SampleFormat | undefined> = [
      [undefined, own ? `As the source (${SAMPLE_FORMATS[own].name})` : 'As decoded'],
      ...settings.sampleFormats.map((format) => [format, SAMPLE_FORMATS[format].name] as const),
    ];
    const isMasked = settings.orderFor(this.editor.selecting.region.value).region !== undefined;
    const promise = isMasked
      ? 'The selection’s edges are soft, and all that lies outside it is silent.'
      : 'In the source’s format, every sample that you did not edit comes out bit for bit.';
    return html`${dropdown('Samples', settings.sampleFormat, formats, 'How each sample is stored')}
      <p class="muted">${promise}</p>`;
  }

  private planOrRefusal(format: ExportFormat): OutputPlan | string {
    try {
      return this.settings.planFor(format);
    } catch (error) {
      return messageOf(error);
    }
  }
}
