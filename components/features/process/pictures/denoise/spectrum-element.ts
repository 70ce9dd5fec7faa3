import { css, type CSSResultGroup } from 'lit';
import { property } from 'lit/decorators.js';
import type { DenoiseSettings } from '../../../../../src/processes/denoise/definition';
import { CanvasElement } from '../../../../base/canvas-element';
import type { Size } from '../../../../base/redraw';

export const LOWEST_HZ = 20;
export const PLOT_LEFT = 32;
const PLOT_RIGHT = 8;
const MARKED_HZ = { 100: '100', 1000: '1k', 10000: '10k' };

/** A plot of De-noise against frequency. They share one logarithmic axis, so that they stack. */
export abstract class SpectrumElement extends CanvasElement {
  static override styles: CSSResultGroup = [
    CanvasElement.styles,
    css`
      :host {
        margin: 4px 0;
        border-radius: 5px;
        background: var(--background);
      }
    `,
  ];

  @property({ attribute: false }) sampleRate!: number;
  @property({ attribute: false }) settings!: DenoiseSettings;

  protected override updated(): void {
    this.redraw.request();
  }

  protected get right(): number {
    return this.clientWidth - PLOT_RIGHT;
  }

  protected xOf(hz: number): number {
    const share = Math.log(hz / LOWEST_HZ) / Math.log(this.sampleRate / 2 / LOWEST_HZ);
    return PLOT_LEFT + share * (this.right - PLOT_LEFT);
  }

  protected hzAt(x: number): number {
    const share = (x - PLOT_LEFT) / (this.right - PLOT_LEFT);
    return LOWEST_HZ * (this.sampleRate / 2 / LOWEST_HZ) ** share;
  }

  /** One of the theme's. */
  protected colour(name: string): string {
    return getComputedStyle(this).getPropertyValue(`--${name}`);
  }

  /** Lines at some levels and at each decade, with their labels. */
  protected drawGrid(
    context: CanvasRenderingContext2D,
    { height }: Size,
    levelsDb: readonly number[],
    yOf: (db: number) => number,
  ): void {
    const [top, bottom] = [yOf(Math.max(...levelsDb)), yOf(Math.min(...levelsDb))];
    Object.assign(context, { font: '10px system-ui, sans-serif', textAlign: 'right' });
    const rule = (x: number, y: number, width: number, length: number): void => {
      context.fillStyle = this.colour('line');
      context.fillRect(Math.round(x), Math.round(y), width, length);
      context.fillStyle = this.colour('muted');
    };
    for (const db of levelsDb) {
      rule(PLOT_LEFT, yOf(db), this.right - PLOT_LEFT, 1);
      context.fillText(`${db}`.replace('-', '−'), PLOT_LEFT - 4, yOf(db) + 4);
    }
    context.fillText('dB', PLOT_LEFT - 4, height - 3);
    context.textAlign = 'center';
    for (const [hz, label] of Object.entries(MARKED_HZ)) {
      if (Number(hz) > this.sampleRate / 2) continue;
      rule(this.xOf(Number(hz)), top, 1, bottom - top);
      context.fillText(`${label}${hz === '100' ? ' Hz' : ''}`, this.xOf(Number(hz)), height - 3);
    }
  }
}
