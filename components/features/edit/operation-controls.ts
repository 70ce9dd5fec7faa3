import { signal } from '@preact/signals-core';
import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { range } from '../../../src/core/numbers';
import type { Action } from '../../../src/edit/operation';
import { button, dropdown, slider, type Choices } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';

const LAMBDAS: Choices<number | undefined> = [
  [undefined, 'From the shape'],
  ...range(10).map((tenths) => [tenths / 10, (tenths / 10).toFixed(1)] as const),
];

const gainDb = signal(-12);
const degrees = signal(180);

/** What can be done to the selection. */
@customElement('burin-operation-controls')
export class OperationControls extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      .with-button {
        --label-width: 38px;
        --value-width: 48px;
        display: grid;
        grid-template-columns: minmax(0, 1fr) 58px;
        align-items: center;
        gap: 8px;
      }
    `,
  ];

  override render(): TemplateResult {
    const { commands, tools } = this.editor;
    const { selection } = commands;
    const gain = slider('Gain', gainDb, {
      ...{ min: -60, max: 24, format: (db) => `${db > 0 ? '+' : ''}${db} dB` },
      tooltip: 'The change of level',
    });
    const phase = slider('Phase', degrees, {
      ...{ min: -180, max: 180, step: 5, format: (angle) => `${angle}°` },
      tooltip: 'The rotation. 180° inverts',
    });
    return html`
      <h2>Operations</h2>
      <div class="row">
        ${button(selection.heal)} ${button(selection.erase)}
        ${this.action('Keep only this', 'Silence all else in the chosen channels', { kind: 'keep' })}
      </div>
      <div class="with-button">
        ${gain} ${this.action('Apply', 'Apply the gain', { kind: 'gain', gainDb: gainDb.value })}
        ${phase}
        ${this.action('Rotate', 'Rotate the phase', { kind: 'phase', degrees: degrees.value })}
      </div>
      <div class="row">
        ${button(selection.cut, { text: 'Cut' })} ${button(selection.trim, { text: 'Trim' })}
      </div>
      <div class="row">${button(selection.copy)} ${button(selection.paste)}</div>
      ${dropdown('Edit λ', tools.editLambda, LAMBDAS, 'Low λ keeps an edit sharp in frequency, high λ in time')}
    `;
  }

  private action(text: string, label: string, action: Action): TemplateResult {
    const { selecting } = this.editor;
    const isEnabled = (): boolean => selecting.bounds.value !== undefined;
    return button({ label, run: () => selecting.apply(action), isEnabled }, { text });
  }
}
