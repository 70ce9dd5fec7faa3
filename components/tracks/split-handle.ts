import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { clamp } from '../../src/core/numbers';
import { EditorElement } from '../base/editor-element';
import { followDrag, pointIn } from '../base/pointer';

const KEY_STEP = 0.05;

/** The line between Burin's picture and the ordinary STFT. */
@customElement('burin-split-handle')
export class SplitHandle extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        pointer-events: none;
      }
      div {
        position: absolute;
        inset-block: 0;
        width: 11px;
        margin-left: -5.5px;
        background: linear-gradient(#fff, #fff) center / 1px 100% no-repeat;
        cursor: ew-resize;
        pointer-events: auto;
      }
      span {
        position: absolute;
        top: 4px;
        left: 11px;
        padding: 1px 6px;
        background: #14161bcc;
        font-size: 11px;
        white-space: nowrap;
      }
      span:first-child {
        right: 11px;
        left: auto;
      }
    `,
  ];

  override render(): TemplateResult {
    const { splitAt, splitNames } = this.editor.display;
    return html`<div
      role="slider"
      tabindex="0"
      aria-label="Split"
      aria-valuenow=${Math.round(100 * splitAt.value)}
      style="left: ${100 * splitAt.value}%"
      @pointerdown=${this.onPointerDown}
      @keydown=${this.onKeyDown}
    >
      ${splitNames.value.map((name) => html`<span>${name}</span>`)}
    </div>`;
  }

  private onPointerDown(down: PointerEvent): void {
    down.stopPropagation();
    followDrag(down.currentTarget as HTMLElement, down, {
      move: (event) => this.moveTo(pointIn(this, event).x / this.clientWidth),
    });
  }

  private onKeyDown({ key }: KeyboardEvent): void {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[key] ?? 0;
    this.moveTo(this.editor.display.splitAt.value + step);
  }

  private moveTo(share: number): void {
    this.editor.display.splitAt.value = clamp(share, 0, 1);
  }
}
