import { css } from 'lit';
import { customElement } from 'lit/decorators.js';
import { gainToDb } from '../../../src/core/numbers';
import { CanvasElement } from '../../base/canvas-element';
import type { Size } from '../../base/redraw';

const MARGIN = { left: 34, right: 10, top: 10, bottom: 18 };
const LEAST_RANGE_DB = 20;

/** Level against λ under the pointer. It falls on a tone, and rises on a click. */
@customElement('burin-lambda-plot')
export class LambdaPlot extends CanvasElement {
  static override styles = [
    CanvasElement.styles,
    css`
      :host {
        height: 84px;
        margin-top: 6px;
        border-radius: 5px;
        background: var(--background);
      }
    `,
  ];

  protected draw(context: CanvasRenderingContext2D, { width, height }: Size): void {
    const { probe, display } = this.editor;
    const reading = probe.reading.value;
    Object.assign(context, { font: '11px system-ui, sans-serif', fillStyle: '#a3abb8' });
    context.textAlign = 'center';
    if (!reading) {
      context.fillText('Point at the picture to plot', width / 2, height / 2 - 3);
      context.fillText('its level against λ', width / 2, height / 2 + 12);
      return;
    }
    const levels = reading.profile.map(({ magnitude }) => Math.max(-200, gainToDb(magnitude)));
    const top = 10 * Math.ceil(Math.max(...levels) / 10);
    const bottom = Math.min(top - LEAST_RANGE_DB, 10 * Math.floor(Math.min(...levels) / 10));
    const xOf = (lambda: number): number =>
      MARGIN.left + lambda * (width - MARGIN.left - MARGIN.right);
    const yOf = (db: number): number =>
      MARGIN.top + ((top - db) / (top - bottom)) * (height - MARGIN.top - MARGIN.bottom);

    context.fillText('λ 0', xOf(0), height - 4);
    context.fillText('dB against λ', xOf(0.5), height - 4);
    context.fillText('1', xOf(1), height - 4);
    context.textAlign = 'right';
    for (const db of [top, bottom])
      context.fillText(`${db}`.replace('-', '−'), MARGIN.left - 4, yOf(db) + 3);
    context.strokeStyle = '#333844';
    context.strokeRect(xOf(0), yOf(top), xOf(1) - xOf(0), yOf(bottom) - yOf(top));
    context.fillStyle = '#8fd8ff';
    context.fillRect(
      xOf(reading.lambda ?? display.lambda.value),
      yOf(top),
      1,
      yOf(bottom) - yOf(top),
    );
    reading.profile.forEach(({ lambda }, index) => context.lineTo(xOf(lambda), yOf(levels[index])));
    Object.assign(context, { strokeStyle: '#f5a742', lineWidth: 1.5 });
    context.stroke();
  }
}
