import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { sentenceOf } from '../../../src/core/words';
import { PROCESS_GROUPS } from '../../../src/flow/process';
import { PROCESSES } from '../../../src/processes/registry';
import { button } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';

/** Every process, under its group's heading. */
@customElement('burin-process-list')
export class ProcessList extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      .tiles {
        display: grid;
        grid-template-columns: repeat(3, minmax(0, 1fr));
        gap: 6px;
      }
      .tiles > button {
        height: 32px;
        padding: 0 2px;
      }
    `,
  ];

  override render(): TemplateResult {
    const groups = PROCESS_GROUPS.map((group) => {
      const tiles = PROCESSES.filter((one) => one.group === group).map((one) =>
        button(
          { label: sentenceOf(one.help), run: () => this.editor.processing.open(one) },
          { text: one.title },
        ),
      );
      return tiles.length > 0
        ? html`<h2>${group}</h2>
            <div class="tiles">${tiles}</div>`
        : nothing;
    });
    return html`${groups}
      <p class="muted">
        A process acts on the selection, or on everything. You see and hear it before you apply it.
      </p>`;
  }
}
