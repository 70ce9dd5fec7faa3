import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Brush, Columns3, Hand, Lasso, Rows3, SquareDashed, WandSparkles } from 'lucide';
import { Maximize, ScanSearch, ZoomIn, ZoomOut, type IconNode } from 'lucide';
import type { Tool } from '../src/app/tools/tools';
import { button } from './base/controls';
import { EditorElement } from './base/editor-element';

const ICONS: Record<Tool, IconNode> = {
  marquee: SquareDashed,
  lasso: Lasso,
  wand: WandSparkles,
  time: Columns3,
  band: Rows3,
  brush: Brush,
  hand: Hand,
};

/** The tools, and the zoom buttons. */
@customElement('burin-tool-rail')
export class ToolRail extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        border-right: 1px solid var(--line);
        background: var(--surface);
      }
      nav {
        display: grid;
        gap: 3px;
        padding: 6px 5px;
      }
      button.icon {
        width: 34px;
        height: 34px;
      }
      svg {
        width: 18px;
        height: 18px;
      }
      hr {
        width: 100%;
        border: 0;
        border-top: 1px solid var(--line);
      }
    `,
  ];

  override render(): TemplateResult {
    const { tools, view } = this.editor.commands;
    const inHand = this.editor.tools.tool.value;
    return html`<nav aria-label="Tools">
      ${(Object.keys(ICONS) as Tool[]).map((tool) =>
        button(tools[tool], { icon: ICONS[tool], pressed: tool === inHand }),
      )}
      <hr />
      ${button(view.zoomIn, { icon: ZoomIn })} ${button(view.zoomOut, { icon: ZoomOut })}
      ${button(view.selection, { icon: ScanSearch })} ${button(view.all, { icon: Maximize })}
    </nav>`;
  }
}
