import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { SpectrumView } from '../../../src/app/spectrum/spectrum-view';
import { describePitch } from '../../../src/core/pitch';
import { formatFrequency, formatTime } from '../../../src/core/quantities';
import type { SpectralPeak } from '../../../src/levels/spectrum';
import { choicesOf, segments } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import { EDITED_COLOUR, ORIGINAL_COLOUR } from './spectrum-plot';

const DETAIL_LABELS = choicesOf({ coarse: 'Coarse', usual: 'Usual', fine: 'Fine' });

/** Level against frequency for the selection or the playhead, and its strongest tones. */
@customElement('burin-spectrum-panel')
export class SpectrumPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      table {
        width: 100%;
        border-collapse: collapse;
        text-align: right;
      }
      th {
        color: var(--muted);
        font-weight: 400;
      }
      :is(th, td) {
        padding: 2px 0;
        border-bottom: 1px solid var(--line);
      }
      .key {
        display: flex;
        justify-content: flex-end;
        gap: 14px;
        margin: 2px 0;
      }
    `,
  ];

  @property({ attribute: false }) view!: SpectrumView;
  private stopFollowing?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopFollowing = this.view.follow();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopFollowing?.();
  }

  override render(): TemplateResult {
    const { editor, view } = this;
    const spectra = view.spectra.value;
    const { startSample, endSample } = view.request.value.span;
    const [from, to] = [startSample, endSample].map((sample) =>
      formatTime(sample / editor.document.shape.sampleRate),
    );
    this.dataset.quality = view.isMeasuring.value ? 'draft' : 'exact';
    return html`
      <h2>
        ${editor.selecting.bounds.value ? 'The selection' : 'At the playhead'}, ${from} to ${to}
      </h2>
      <burin-spectrum-plot .editor=${editor} .view=${view}></burin-spectrum-plot>
      <p class="key">
        ${
          spectra?.original
            ? html`<span style="color: ${EDITED_COLOUR}">— Edited</span
                ><span style="color: ${ORIGINAL_COLOUR}">— Original</span>`
            : nothing
        }
      </p>
      <div class="field">
        <span>Detail</span
        >${segments('Detail', view.detail, DETAIL_LABELS, 'Finer detail tells closer tones apart, and needs more sound')}
      </div>
      <p class="muted" role="status">
        ${
          view.problem.value ??
          html`A steady tone reads its level in dBFS. Channels are averaged.
          ${spectra?.edited.isSampled ? 'This long a span is sampled at even steps.' : nothing}`
        }
      </p>
      <h2>Strongest tones</h2>
      ${spectra?.peaks.length ? this.table(spectra.peaks) : html`<p class="muted">None stands out.</p>`}
    `;
  }

  private table(peaks: readonly SpectralPeak[]): TemplateResult {
    const rows = peaks.map(
      ({ hz, levelDb }) =>
        html`<tr>
          <td>${formatFrequency(hz)}</td>
          <td>${describePitch(hz)}</td>
          <td>${levelDb.toFixed(1).replace('-', '−')} dB</td>
        </tr>`,
    );
    return html`<table>
      <tr>
        <th>Frequency</th>
        <th>Note</th>
        <th>Level</th>
      </tr>
      ${rows}
    </table>`;
  }
}
