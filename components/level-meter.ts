import { effect, signal } from '@preact/signals-core';
import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { clamp, gainToDb } from '../src/core/numbers';
import { CLIP_LEVEL, formatLevel } from '../src/levels/levels';
import { PeakMeter } from '../src/levels/peak-meter';
import { OVER_COLOUR } from '../src/view/waveform';
import { CanvasElement } from './base/canvas-element';
import { EditorElement } from './base/editor-element';
import type { Size } from './base/redraw';

const RANGE_DB = 60;
const MARKS_DB = { wide: [-48, -36, -24, -18, -12, -6, 0], narrow: [-48, -24, 0] };
const WIDE_PIXELS = 200;
const SCALE_HEIGHT = 11;
const MOST_BARS = 8;
/** Each colour runs up to its level. */
const ZONES = [
  [0, OVER_COLOUR],
  [-1, '#f5d76e'],
  [-9, '#7fd99a'],
] as const;

/** One bar a channel, over a scale in dBFS. */
@customElement('burin-meter-bars')
export class MeterBars extends CanvasElement {
  private meters: PeakMeter[] = [];

  protected draw(context: CanvasRenderingContext2D, { width, height }: Size): void {
    const peaks = this.editor.player.peaks.value.slice(0, MOST_BARS);
    this.meters = peaks.map((_, channel) => this.meters[channel] ?? new PeakMeter());
    peaks.forEach((peak, channel) => this.meters[channel].feed(peak, performance.now() / 1000));
    const count = peaks.length || Math.min(MOST_BARS, this.editor.document.shape.channelCount);
    const pitch = Math.floor((height - SCALE_HEIGHT) / count);
    const thickness = Math.max(1, pitch - 1);
    const xOf = (db: number): number => Math.round(width * clamp(1 + db / RANGE_DB, 0, 1));
    for (let channel = 0; channel < count; channel++) {
      const { level = -Infinity, held = -Infinity } = this.meters[channel] ?? {};
      context.fillStyle = '#292d37';
      context.fillRect(0, channel * pitch, width, thickness);
      for (const [top, colour] of ZONES) {
        context.fillStyle = colour;
        context.fillRect(0, channel * pitch, xOf(Math.min(top, level)), thickness);
      }
      context.fillStyle = '#e3e6ec';
      context.fillRect(xOf(held) - 2, channel * pitch, 2, thickness);
    }
    Object.assign(context, { font: '9px system-ui, sans-serif', fillStyle: '#a3abb8' });
    for (const db of MARKS_DB[width < WIDE_PIXELS ? 'narrow' : 'wide']) {
      context.textAlign = db === 0 ? 'right' : 'center';
      context.fillText(`${db}`.replace('-', '−'), xOf(db), height - 1);
    }
  }
}

/** The level of what is being played, and its highest peak since playing began. */
@customElement('burin-level-meter')
export class LevelMeter extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        display: flex;
        gap: 4px;
      }
      burin-meter-bars {
        flex: 1;
        height: 28px;
      }
      button {
        width: 54px;
        padding: 0;
        border-color: transparent;
        background: none;
        color: var(--muted);
        font-size: 11px;
      }
      button.over {
        background: var(--danger);
        color: var(--background);
        font-weight: 600;
      }
    `,
  ];

  private readonly highest = signal(0);
  private stopWatching?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    let wasSilent = true;
    this.stopWatching = effect(() => {
      const peaks = this.editor.player.peaks.value;
      if (peaks.length > 0)
        this.highest.value = Math.max(wasSilent ? 0 : this.highest.peek(), ...peaks);
      wasSilent = peaks.length === 0;
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopWatching?.();
  }

  override render(): TemplateResult {
    const highest = this.highest.value;
    return html`<burin-meter-bars
        .editor=${this.editor}
        title="Sample peaks, in dBFS"
      ></burin-meter-bars>
      <button
        class=${highest >= CLIP_LEVEL ? 'over' : ''}
        title="The highest peak since playing began. Click to clear it"
        @click=${() => (this.highest.value = 0)}
      >
        ${highest > 1 ? '+' : ''}${formatLevel(gainToDb(highest), 'dB')}
      </button>`;
  }
}
