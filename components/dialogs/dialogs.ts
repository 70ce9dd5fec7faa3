import { css, html, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { X } from 'lucide';
import type { Dialog, Editor } from '../../src/app/editor';
import { button } from '../base/controls';
import { EditorElement } from '../base/editor-element';
import './benchmark-form';
import './chain-form';
import './command-search';
import './export-form';
import './key-list';
import './saved-work';

const DIALOGS: Record<Dialog, [title: string, content: (editor: Editor) => TemplateResult]> = {
  export: ['Export', (editor) => html`<burin-export-form .editor=${editor}></burin-export-form>`],
  chain: ['Chain', (editor) => html`<burin-chain-form .editor=${editor}></burin-chain-form>`],
  search: [
    'Search',
    (editor) => html`<burin-command-search .editor=${editor}></burin-command-search>`,
  ],
  keys: ['Keys', (editor) => html`<burin-key-list .editor=${editor}></burin-key-list>`],
  'saved-work': [
    'Work kept in this browser',
    (editor) => html`<burin-saved-work .editor=${editor}></burin-saved-work>`,
  ],
  benchmark: [
    'Benchmark',
    (editor) => html`<burin-benchmark-form .editor=${editor}></burin-benchmark-form>`,
  ],
};

/** Shows the dialog that `editor.dialog` names. */
@customElement('burin-dialogs')
export class Dialogs extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        position: absolute;
      }
      dialog {
        max-width: 94vw;
        max-height: 90vh;
        padding: 14px 20px 18px;
        border: 1px solid var(--line);
        border-radius: 8px;
        background: var(--surface);
        color: inherit;
      }
      dialog::backdrop {
        background: #000a;
      }
      .title {
        display: flex;
        align-items: center;
        justify-content: space-between;
        margin-bottom: 8px;
      }
    `,
  ];

  @query('dialog') private dialog!: HTMLDialogElement;

  override render(): TemplateResult {
    const { dialog } = this.editor;
    const [title, content] = dialog.value ? DIALOGS[dialog.value] : [];
    const close = { label: 'Close', keys: ['Escape'], run: () => (dialog.value = undefined) };
    // `close` arrives late, perhaps after another dialog has opened, whereas `cancel` is immediate.
    return html`<dialog aria-labelledby="title" @cancel=${close.run}>
      <div class="title">
        <h2 id="title" class="name">${title}</h2>
        ${button(close, { icon: X })}
      </div>
      ${content?.(this.editor)}
    </dialog>`;
  }

  override updated(): void {
    if (!this.editor.dialog.peek()) this.dialog.close();
    else if (!this.dialog.open) this.dialog.showModal();
  }
}
