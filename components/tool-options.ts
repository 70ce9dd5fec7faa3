import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Activity, Bandage, Eraser, Flag, Headphones, Scissors, X, type IconNode } from 'lucide';
import { BRUSH_ACTIONS, BRUSH_SIZES, TOOLS } from '../src/app/tools/tools';
import { describeSize } from '../src/app/typed-bounds';
import { button, choicesOf, dropdown, slider, type Binding } from './base/controls';
import { EditorElement } from './base/editor-element';
import { slotContent } from './feature';

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The options of the tool in hand, and under them a demo's hint. */
@customElement('burin-tool-options')
export class ToolOptions extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      .options {
        --label-width: auto;
        --value-width: 44px;
        display: flex;
        align-items: center;
        gap: 8px;
        height: clamp(34px, 5.3vh, 42px);
        padding: 0 12px;
        border-bottom: 1px solid var(--line);
      }
      .field {
        flex: 0 1 220px;
        gap: 6px;
        min-width: 0;
      }
      label.field {
        flex: none;
        margin-right: 6px;
      }
      .field > span {
        color: var(--muted);
      }
      .field output {
        text-align: left;
      }
      .size {
        flex: 1;
      }
      .hint {
        margin: 0;
        padding: clamp(1px, 2vh - 12px, 5px) 12px;
        background: #2a2418;
        color: #f3d7ab;
      }
    `,
  ];

  override render(): TemplateResult {
    const { hint } = this.editor.document.source;
    return html`<div class="options">
        ${slotContent(this.editor, 'toolOptions') ?? html`${this.options()}${this.lambdaLimit()}`}
      </div>
      ${hint ? html`<p class="hint clipped" title=${hint}>${hint}</p>` : nothing}`;
  }

  private options(): TemplateResult {
    const { tools, commands } = this.editor;
    const tool = tools.tool.value;
    if (tool === 'brush') return this.brushOptions();
    if (tool === 'hand') {
      return html`<span class="muted"
        >Drag to pan. Ctrl+wheel zooms time, and Alt+wheel frequency.</span
      >`;
    }
    const tolerance = slider('Tolerance', tools.wandToleranceDb, {
      ...{ min: 1, max: 60, format: (db) => `${db} dB` },
      tooltip: 'How far from the clicked level the wand still grows',
    });
    return html`
      ${button(commands.selection.heal, { icon: Bandage, text: 'Heal' })}
      ${button(commands.selection.erase, { icon: Eraser, text: 'Erase' })}
      ${button(commands.selection.cut, { icon: Scissors, text: 'Cut' })}
      ${button(commands.playback.hear, { icon: Headphones, text: 'Hear alone' })}
      ${tool === 'wand' ? tolerance : nothing}
      <span class="muted clipped size"
        >${this.size() ?? `${TOOLS[tool].label}: drag to select. Shift adds, Alt subtracts.`}</span
      >
      ${tool === 'wand' ? nothing : this.snapping()}
    `;
  }

  /** It changes what every tool does, so it shows whichever panel is open. */
  private lambdaLimit(): TemplateResult | undefined {
    const { lambdaLimit, limitsLambda } = this.editor.display;
    const limit = lambdaLimit.value;
    if (!limit) return undefined;
    const text = `λ ${limit.low.toFixed(2)} to ${limit.high.toFixed(2)} only`;
    const end = { label: 'Stop editing along λ', run: () => (limitsLambda.value = false) };
    return button(end, { icon: X, text, pressed: true });
  }

  /** Of what is being drawn, or else of the selection. */
  private size(): string | undefined {
    const { tools, selecting, document } = this.editor;
    const sketch = tools.sketch.value;
    const bounds = sketch?.kind === 'box' ? sketch : selecting.bounds.value;
    return bounds && describeSize(bounds, document.shape.sampleRate);
  }

  private snapping(): TemplateResult {
    const { snapsToMarkers, snapsToZero } = this.editor.tools;
    const flip = (label: string, snaps: Binding<boolean>, symbol: IconNode): TemplateResult =>
      button(
        { label, run: () => (snaps.value = !snaps.value) },
        { icon: symbol, pressed: snaps.value },
      );
    return html`<span class="muted">Snap</span>
      <div class="segments">
        ${flip('Snap to markers', snapsToMarkers, Flag)}${flip('Snap to zero crossings', snapsToZero, Activity)}
      </div>`;
  }

  private brushOptions(): TemplateResult {
    const { brushAction, brushSize, softness } = this.editor.tools;
    return html`
      ${dropdown('Brush', brushAction, choicesOf(BRUSH_ACTIONS), 'What a stroke does')}
      ${slider('Size', brushSize, {
        ...{ min: BRUSH_SIZES.least, max: BRUSH_SIZES.most, format: (size) => `${size} px` },
        tooltip: 'The brush’s diameter ([ and ])',
      })}
      ${slider('Softness', softness, {
        ...{ min: 0, max: 1, step: 0.05, format: percent },
        tooltip: 'How much of the brush fades towards its rim',
      })}
      ${this.strength()}
    `;
  }

  private strength(): TemplateResult | undefined {
    const { brushAction, attenuateDb, boostDb, eraseStrength } = this.editor.tools;
    const tooltip = 'How much one stroke changes the level';
    switch (brushAction.value) {
      case 'attenuate':
        return slider('Strength', attenuateDb, {
          min: 1,
          max: 60,
          tooltip,
          format: (db) => `-${db} dB`,
        });
      case 'boost':
        return slider('Strength', boostDb, {
          min: 1,
          max: 24,
          tooltip,
          format: (db) => `+${db} dB`,
        });
      case 'erase':
        return slider('Strength', eraseStrength, {
          min: 0.05,
          max: 1,
          step: 0.05,
          tooltip,
          format: percent,
        });
      default:
        return undefined;
    }
  }
}
