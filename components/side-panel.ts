import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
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
        grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
        height: 100%;
        border-left: 1px solid var(--line);
        background: var(--surface);
      }
      [role='tablist'] {
        display: flex;
        padding: 0 4px;
        border-bottom: 1px solid var(--line);
      }
      [role='tab'] {
        flex: 1 1 auto;
        height: 41px;
        padding: 0;
        border: 0;
        border-radius: 0;
        background: none;
        color: var(--muted);
        font-size: 12px;
      }
      [aria-selected='true'] {
        box-shadow: inset 0 -2px var(--accent);
        color: var(--text);
      }
      [role='tabpanel'] {
        display: flex;
        flex-direction: column;
        padding: 0 14px 12px;
        overflow: hidden auto;
      }
    `,
  ];

  override render(): TemplateResult {
    const { panel } = this.editor;
    const features = featuresOf(this.editor);
    const open = features.find(({ id }) => id === panel.value) ?? features[0];
    return html`<aside aria-label="Panels">
      <div role="tablist" @keydown=${this.onKeyDown}>
        ${features.map(
          ({ id, title }) =>
            html`<button
              role="tab"
              id=${id}
              title="${title} panel"
              aria-selected=${id === open.id}
              tabindex=${id === open.id ? 0 : -1}
              @click=${() => (panel.value = id)}
            >
              ${title}
            </button>`,
        )}
      </div>
      <div role="tabpanel" aria-labelledby=${open.id}>${open.panel()}</div>
    </aside>`;
  }

  private onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const tabs = [...this.renderRoot.querySelectorAll<HTMLElement>('[role=tab]')];
    const next = tabs.at((tabs.indexOf(event.target as HTMLElement) + step) % tabs.length);
    next?.focus();
    next?.click();
  }
}
