import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { PanelRightClose, PanelRightOpen } from 'lucide';
import { button, icon } from './base/controls';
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
        background: var(--surface);
      }
      [role='tablist'] {
        display: flex;
        flex-direction: column;
        min-height: 0;
      }
      .rail {
        display: flex;
        flex-direction: column;
        grid-area: tabs;
        justify-content: space-between;
        width: 56px;
        padding: 4px 0;
        border-left: 1px solid var(--line);
        background: var(--background);
      }
      .rail > button {
        align-self: center;
      }
      [role='tab'] {
        flex-direction: column;
        flex: 0 1 52px;
        gap: 3px;
        height: 52px;
        padding: 0;
        border: 0;
        border-radius: 0;
        background: none;
        color: var(--muted);
        font-size: 10px;
      }
      .open [aria-selected='true'] {
        background: var(--surface);
        box-shadow: inset 2px 0 var(--accent);
        color: var(--text);
      }
      [role='tabpanel'] {
        display: flex;
        flex-direction: column;
        grid-area: panel;
        border-left: 1px solid var(--line);
        width: var(--width, 284px);
        padding: 0 12px 12px;
        overflow: hidden auto;
      }
    `,
  ];

  override render(): TemplateResult {
    const { panel, showsPanel, commands } = this.editor;
    const features = featuresOf(this.editor);
    const open = features.find(({ id }) => id === panel.value) ?? features[0];
    return html`<aside aria-label="Panels" class=${showsPanel.value ? 'open' : ''}>
      <div class="rail">
        <div role="tablist" aria-orientation="vertical" @keydown=${this.onKeyDown}>
          ${features.map(
            ({ id, title, icon: symbol }) =>
              html`<button
                role="tab"
                id=${id}
                title="${title} panel"
                aria-selected=${id === open.id}
                tabindex=${id === open.id ? 0 : -1}
                @click=${() => this.editor.showPanel(id)}
              >
                ${icon(symbol)}${title}
              </button>`,
          )}
        </div>
        ${button(commands.file.panel, { icon: showsPanel.value ? PanelRightClose : PanelRightOpen })}
      </div>
      <div
        role="tabpanel"
        aria-labelledby=${open.id}
        ?hidden=${!showsPanel.value}
        style=${styleMap({ '--width': open.width })}
      >
        ${showsPanel.value ? open.panel() : nothing}
      </div>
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
