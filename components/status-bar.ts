import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { EVICTION_NOTE, mayBeEvicted } from '../src/app/autosave/persistence';
import type { Task } from '../src/app/activity';
import type { EngineName } from '../src/app/engine';
import { gainToDb } from '../src/core/numbers';
import { describePitch } from '../src/core/pitch';
import { formatTime } from '../src/core/quantities';
import type { Peak } from '../src/transform/nearest-peak';
import type { Reading } from '../src/view/reading';
import { binding, button, dropdown, type Choices } from './base/controls';
import { EditorElement } from './base/editor-element';

const SAVE_STATES = { idle: '', saving: 'Saving…', saved: 'Autosaved', failed: 'Not autosaved' };

function describeLevel(magnitude: number): string {
  return `${gainToDb(magnitude).toFixed(1).replace('-', '−').replace('Infinity', '∞')} dB`;
}

function describePeak({ hz, magnitude }: Peak): string {
  return `Peak ${hz.toFixed(1)} Hz, ${describeLevel(magnitude)}FS`;
}

function describeAngles({ phase = 0, frequency = 0 }: Reading): string {
  return `∠ ${phase.toFixed(2)} rad, ${frequency.toFixed(2)} Hz`.replaceAll('-', '−');
}

/** The readout under the pointer, work in progress, autosave and the engine. */
@customElement('burin-status-bar')
export class StatusBar extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        --label-width: auto;
        display: flex;
        align-items: center;
        gap: 14px;
        height: clamp(26px, 4vh, 32px);
        padding: 0 10px;
        border-top: 1px solid var(--line);
        background: var(--surface);
        font-size: 12px;
        white-space: nowrap;
      }
      .field {
        min-height: 0;
      }
      .readout {
        display: flex;
        flex: 1 1 0;
        gap: 8px;
        overflow: hidden;
      }
      .readout > span {
        min-width: 68px;
      }
      .task {
        display: flex;
        align-items: center;
        gap: 8px;
        min-width: 0;
        max-width: 45%;
        /* Work that ends at once should not flash by. */
        animation: appear 0s 0.2s backwards;
      }
      @keyframes appear {
        from {
          opacity: 0;
        }
      }
      progress {
        flex: none;
        width: 110px;
      }
      button,
      select {
        height: 24px;
      }
      .failed {
        color: var(--danger);
      }
    `,
  ];

  override render(): TemplateResult {
    const { activity, autosave } = this.editor;
    const saveState = autosave.value.state.value;
    const tasks = activity.tasks.value;
    const task = tasks.find(({ progress }) => progress.value !== undefined) ?? tasks[0];
    return html`
      <div class="readout">${this.readout()}</div>
      ${task ? this.progress(task, tasks.length - 1) : this.rendering()}
      <span
        class=${saveState === 'failed' ? 'failed' : 'muted'}
        title=${mayBeEvicted.value ? EVICTION_NOTE : ''}
        >${SAVE_STATES[saveState]}</span
      >
      ${this.engineChoice()}
    `;
  }

  private readout(): TemplateResult | undefined {
    const { probe, document, display } = this.editor;
    if (!probe.pointer.value) return undefined;
    const { sample, hz } = probe.pointer.value;
    const reading = probe.reading.value;
    return html`
      <span title="Time">${formatTime(sample / document.shape.sampleRate, 4)}</span>
      <span title="Sample" style="min-width: 92px">${sample} smp</span>
      <span title="Frequency"
        >${hz === undefined ? '' : `${hz.toFixed(hz < 1000 ? 1 : 0)} Hz`}</span
      >
      <span title="Note">${describePitch(hz ?? 0)}</span>
      <span title="Level">${reading && describeLevel(reading.magnitude)}</span>
      <span title="λ"
        >${reading?.lambda === undefined ? '' : `λ ${reading.lambda.toFixed(2)}`}</span
      >
      <span
        title="The nearest peak of the spectrum, and the level of a sine that would make it"
        ?hidden=${display.quantity.value !== 'magnitude'}
        >${reading?.peak && describePeak(reading.peak)}</span
      >
      <span title="Phase and instantaneous frequency"
        >${reading?.peak && describeAngles(reading)}</span
      >
    `;
  }

  private progress({ label, progress, cancel }: Task, others: number): TemplateResult {
    return html`<div class="task" role="status">
      <span class="clipped">${label}${others > 0 ? ` (and ${others} more)` : ''}</span>
      <progress aria-label=${label} value=${progress.value ?? nothing}></progress>
      ${button({ label: 'Cancel', run: cancel })}
    </div>`;
  }

  private rendering(): TemplateResult | undefined {
    const done = this.editor.document.background.progress.value;
    if (done === undefined) return undefined;
    const tooltip = 'The rest of the recording is being computed. You can go on working';
    return html`<span class="task muted" title=${tooltip}
      >Rendering ${Math.round(100 * done)}%</span
    >`;
  }

  private engineChoice(): TemplateResult {
    const { engine } = this.editor;
    const gpu = engine.gpu.value;
    const choices: Choices<EngineName> = [
      ['webgpu', !gpu ? 'WebGPU (no adapter)' : gpu.isSoftware ? 'WebGPU (software)' : 'WebGPU'],
      ['cpu', 'CPU'],
    ];
    const bound = binding(engine.name.value, (name) => {
      void engine.choose(name).then(() => this.requestUpdate());
    });
    const tooltip = `What computes the picture and the edits. Adapter: ${gpu?.description ?? 'none'}`;
    return dropdown('Engine', bound, choices, tooltip);
  }
}
