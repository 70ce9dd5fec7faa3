import { signal } from '@preact/signals-core';
import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Command } from '../../../src/app/commands';
import { describeSize, typeBound, type BoundName } from '../../../src/app/typed-bounds';
import {
  formatFrequency,
  formatTime,
  parseFrequency,
  parseTime,
} from '../../../src/core/quantities';
import type { Rule } from '../../../src/edit/cells';
import { button, slider } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import '../../base/text-field';

const TIME_FORMS = 'Seconds (1.5), a clock time (0:01.500) or samples (66150smp)';
const FREQUENCY_FORMS = 'Hertz (440, 2 kHz) or a note (A4)';

const harmonics = signal(8);
const levelDb = signal(-60);

/** The selection's exact bounds, and the ways to reshape it. */
@customElement('burin-selection-controls')
export class SelectionControls extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      .pairs {
        --label-width: 32px;
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: 0 10px;
      }
      [label='From'],
      [label='To'] {
        grid-column: 1 / -1;
      }
    `,
  ];

  override render(): TemplateResult {
    const { selecting, commands, document } = this.editor;
    const bounds = selecting.bounds.value;
    const narrow = (text: string, label: string, rule: Rule): TemplateResult =>
      button(
        this.onSelection(label, () => selecting.narrow(rule)),
        { text },
      );
    const extend = this.onSelection('Add the selection at multiples of its frequency', () =>
      selecting.extend({ mode: 'harmonics', count: harmonics.value }),
    );
    return html`
      <h2>Selection</h2>
      <div class="pairs">${this.bounds()}</div>
      <p class="muted">
        ${bounds ? describeSize(bounds, document.shape.sampleRate) : 'Nothing is selected.'}
      </p>
      <div class="row">
        ${button(commands.selection.all, { text: 'All' })}
        ${button(commands.selection.none, { text: 'None' })}
        ${button(commands.selection.invert, { text: 'Invert' })}
        ${button(extend, { text: 'Harmonics' })}
      </div>
      ${slider('Highest', harmonics, {
        ...{ min: 2, max: 32, format: (count) => `× ${count}` },
        tooltip: 'The highest harmonic to add',
      })}
      <h2>Feather</h2>
      <div class="pairs">${this.feather()}</div>
      <h2>Narrow to cells that are</h2>
      <div class="row">
        ${narrow('Tonal', 'Keep the cells that chose a low λ', { kind: 'tonal' })}
        ${narrow('Transient', 'Keep the cells that chose a high λ', { kind: 'transient' })}
        ${narrow('Above', 'Keep the cells above the level', { kind: 'above', levelDb: levelDb.value })}
        ${narrow('Below', 'Keep the cells below the level', { kind: 'below', levelDb: levelDb.value })}
      </div>
      ${slider('Level', levelDb, {
        ...{ min: -140, max: 0, format: (db) => `${db} dB` },
        tooltip: 'The level for Above and Below',
      })}
    `;
  }

  private onSelection(label: string, run: () => unknown): Command {
    return { label, run, isEnabled: () => this.editor.selecting.bounds.value !== undefined };
  }

  private bounds(): TemplateResult[] {
    const { selecting, document } = this.editor;
    const bounds = selecting.bounds.value;
    // Enough decimals to name every sample.
    const decimals = Math.ceil(Math.log10(document.shape.sampleRate));
    const time = (sample: number): string =>
      formatTime(sample / document.shape.sampleRate, decimals);
    const field = (
      label: string,
      name: BoundName,
      format: (value: number) => string,
    ): TemplateResult =>
      html`<burin-text-field
        label=${label}
        tooltip=${format === time ? TIME_FORMS : FREQUENCY_FORMS}
        placeholder=${format === time ? '1.5, 0:01.500 or 66150smp' : 'Hz or note'}
        .value=${bounds ? format(bounds[name]) : ''}
        .commit=${(text: string) => typeBound(this.editor, name, text)}
      ></burin-text-field>`;
    return [
      field('From', 'startSample', time),
      field('To', 'endSample', time),
      field('Low', 'lowHz', formatFrequency),
      field('High', 'highHz', formatFrequency),
    ];
  }

  private feather(): TemplateResult {
    const { selecting, document } = this.editor;
    const { sampleRate } = document.shape;
    const { featherSamples, featherHz } = selecting.region.value ?? {};
    const milliseconds =
      featherSamples === undefined
        ? ''
        : `${Number(((1000 * featherSamples) / sampleRate).toFixed(1))} ms`;
    const setTime = (text: string): void =>
      selecting.feather({
        featherSamples: text.trim() ? parseTime(text, sampleRate, 'ms') : undefined,
      });
    const setBand = (text: string): void =>
      selecting.feather({
        featherHz: text.trim() ? Math.min(parseFrequency(text), sampleRate / 2) : undefined,
      });
    return html`
      <burin-text-field
        label="Time"
        placeholder="auto"
        tooltip="How long an edit fades in from the edges, such as 20 ms"
        ?disabled=${!selecting.bounds.value}
        .value=${milliseconds}
        .commit=${setTime}
      ></burin-text-field>
      <burin-text-field
        label="Band"
        placeholder="auto"
        tooltip="The same across frequency, such as 50 Hz"
        ?disabled=${!selecting.bounds.value}
        .value=${featherHz === undefined ? '' : formatFrequency(featherHz)}
        .commit=${setBand}
      ></burin-text-field>
    `;
  }
}
