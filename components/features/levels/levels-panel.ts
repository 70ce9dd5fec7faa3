import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Measuring } from '../../../src/app/levels/measuring';
import { formatTime } from '../../../src/core/quantities';
import { counted } from '../../../src/core/words';
import type { Process } from '../../../src/flow/process';
import { levelRows } from '../../../src/levels/levels';
import { processNamed } from '../../../src/processes/registry';
import { button } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';

/** Loudness and peaks of the selected time or of everything, and the way to change them. */
@customElement('burin-levels-panel')
export class LevelsPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      dl {
        display: grid;
        grid-template-columns: 1fr auto;
        align-items: baseline;
        gap: 6px;
        margin: 8px 0;
      }
      dd {
        margin: 0;
        text-align: right;
      }
      dd:first-of-type {
        color: var(--accent);
        font-size: 22px;
      }
      [aria-busy='true'] dd {
        color: var(--muted);
      }
      .warning {
        color: var(--danger);
      }
      .row {
        flex-direction: column;
        align-items: stretch;
      }
    `,
  ];

  @property({ attribute: false }) measuring!: Measuring;

  override render(): TemplateResult {
    const { measuring } = this;
    const [levels, isCurrent] = [measuring.levels.value, measuring.isCurrent.value];
    const again = { label: 'Measure', run: () => measuring.measure() };
    const state = measuring.handle.task.value
      ? html`<p class="muted">Measuring…</p>`
      : html`<div class="row">${button(again)}</div>`;
    return html`
      <h2>Loudness and peaks</h2>
      <p class="muted">
        ${this.place()}, by EBU R
        128.${this.editor.document.convention.value ? ' The sound is taken for Ambisonics, so its loudness is that of W.' : ''}
      </p>
      <dl aria-busy=${!isCurrent}>
        ${
          levels &&
          levelRows(levels).map(
            ([name, value]) =>
              html`<dt>${name}</dt>
                <dd>${value}</dd>`,
          )
        }
      </dl>
      ${isCurrent ? nothing : state}
      ${
        isCurrent && levels && levels.peak > 0
          ? html`<p class="warning">
              The sound goes past full scale, where the waveform is red. Only a float file holds
              that.
            </p>`
          : nothing
      }
      <h2>Normalise for</h2>
      <div class="row">${this.presets(processNamed('normalise'))}</div>
    `;
  }

  private place(): string {
    const { shape, editedChannels } = this.editor.document;
    const span = this.measuring.span.value;
    const times =
      span &&
      [span.startSample, span.endSample].map((sample) => formatTime(sample / shape.sampleRate));
    const { length } = editedChannels.value;
    const channels = length < shape.channelCount ? `, in ${counted(length, 'channel')}` : '';
    return (times?.join(' to ') ?? 'The whole recording') + channels;
  }

  private presets(normalise: Process): TemplateResult[] {
    return Object.entries(normalise.presets ?? {}).map(([text, settings]) =>
      button(
        {
          label: 'Try it in the Process panel',
          run: () => this.editor.processing.open(normalise, settings),
        },
        { text },
      ),
    );
  }
}
