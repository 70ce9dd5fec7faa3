import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { X } from 'lucide';
import type { Notice } from '../src/app/activity';
import { button } from './base/controls';
import { EditorElement } from './base/editor-element';

/** Errors, warnings and offers, in the picture's lower right corner. */
@customElement('burin-notices')
export class Notices extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        position: absolute;
        inset: auto calc(var(--right-gutter) + 8px) 56px var(--left-gutter);
        z-index: 4;
        display: grid;
        justify-items: end;
        gap: 6px;
        pointer-events: none;
      }
      .notice {
        display: flex;
        align-items: center;
        gap: 10px;
        max-width: min(520px, 96%);
        padding: 6px 6px 6px 12px;
        border: 1px solid var(--line);
        border-left: 3px solid var(--selection);
        border-radius: 6px;
        background: var(--surface);
        box-shadow: 0 4px 18px #000a;
        overflow-wrap: anywhere;
        pointer-events: auto;
      }
      .info {
        pointer-events: none;
      }
      button {
        pointer-events: auto;
      }
      .warning {
        border-left-color: var(--accent);
      }
      .error {
        border-left-color: var(--danger);
      }
    `,
  ];

  override render(): unknown {
    return repeat(
      this.editor.activity.notices.value,
      (notice) => notice,
      (notice) => this.notice(notice),
    );
  }

  private notice(notice: Notice): TemplateResult {
    const dismiss = { label: 'Dismiss', run: () => this.editor.activity.dismiss(notice) };
    return html`<div
      class="notice ${notice.kind}"
      role=${notice.kind === 'info' ? 'status' : 'alert'}
    >
      <span>${notice.text}</span>
      ${notice.actions.map((action) => button(action, { primary: true }))}
      ${button(dismiss, { icon: X })}
    </div>`;
  }
}
