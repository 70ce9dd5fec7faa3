import { css, html, type CSSResultGroup, type TemplateResult } from 'lit';
import { context2d, resizeCanvas } from '../../src/view/painter';
import { EditorElement } from './editor-element';
import { Redraw, type Size } from './redraw';

/** An element that is filled by a 2D canvas, sharp at any pixel ratio. */
export abstract class CanvasElement extends EditorElement {
  static override styles: CSSResultGroup = [
    EditorElement.styles,
    css`
      :host {
        position: relative;
        touch-action: none;
        user-select: none;
      }
      canvas {
        position: absolute;
        width: 100%;
        height: 100%;
      }
    `,
  ];

  protected readonly canvas = document.createElement('canvas');

  protected readonly redraw = new Redraw(this, (size) => {
    const { width, height, pixelRatio } = size;
    resizeCanvas(this.canvas, Math.round(width * pixelRatio), Math.round(height * pixelRatio));
    const context = context2d(this.canvas);
    context.reset();
    context.scale(this.canvas.width / width, this.canvas.height / height);
    this.draw(context, size);
  });

  /** Draws on the cleared canvas in CSS pixels. It is called again when a signal it reads changes. */
  protected abstract draw(context: CanvasRenderingContext2D, size: Size): void;

  override render(): TemplateResult {
    return html`${this.canvas}`;
  }
}
