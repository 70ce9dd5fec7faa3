import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { icon } from './base/controls';
import { EditorElement } from './base/editor-element';
import { featuresOf } from './feature';

/** One tab a feature. A panel that sets `flex: 1; min-height: 0` fills the height and scrolls by itself. */
@customElement('burin-side-panel')
export class SidePanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      aside {
        display: grid;
        grid-template: 'panel tabs' minmax(0, 1fr) / auto auto;
        height: 100%;
        border-left: 1px solid var(--line);
        background: var(--surface);
      }
      [role='tablist'] {
        display: flex;
        flex-direction: column;
        grid-area: tabs;
        width: 54px;
        padding: 4px 0;
        border-left: 1px solid var(--line);
        background: var(--background);
      }
      [role='tab'] {
        flex-direction: column;
        gap: 3px;
        height: 52px;
        padding: 0;
        border: 0;
        border-radius: 0;
        background: none;
        color: var(--muted);
        font-size: 11px;
      }
      [aria-selected='true'] {
        background: var(--surface);
        box-shadow: inset 2px 0 var(--accent);
        color: var(--text);
      }
      [role='tabpanel'] {
        display: flex;
        flex-direction: column;
        grid-area: panel;
        width: 284px;
        padding: 0 12px 12px;
        overflow: hidden auto;
      }
    `,
  ];

  override render(): TemplateResult {
    const { panel } = this.editor;
    const features = featuresOf(this.editor);
    const open = features.find(({ id }) => id === panel.value) ?? features[0];
    return html`<aside aria-label="Panels">
      <div role="tablist" aria-orientation="vertical" @keydown=${this.onKeyDown}>
        ${features.map(
          ({ id, title, icon: symbol }) =>
            html`<button
              role="tab"
              id=${id}
              title="${title} panel"
              aria-selected=${id === open.id}
              tabindex=${id === open.id ? 0 : -1}
              @click=${() => (panel.value = id)}
            >
              ${icon(symbol)}${title}
            </button>`,
        )}
      </div>
      <div role="tabpanel" aria-labelledby=${open.id}>${open.panel()}</div>
    </aside>`;
  }

  private onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const tabs = [...this.renderRoot.querySelectorAll<HTMLElement>('[role=tab]')];
    const next = tabs.at((tabs.indexOf(event.target as HTMLElement) + step) % tabs.length);
    next?.focus();
    next?.click();
  }
}
