import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Minus, Plus } from 'lucide';
import type { Command } from '../../src/app/commands';
import { selectModeOf } from '../../src/app/selecting';
import { cursorOf, gripAt, type LanePlace } from '../../src/app/tools/adjusting';
import { beginLaneGesture } from '../../src/app/tools/spectrogram-surface';
import { clamp } from '../../src/core/numbers';
import { lanesOf } from '../../src/view/lanes';
import { sampleToX, xToSample } from '../../src/view/time-axis';
import { button } from '../base/controls';
import { followGesture, pointIn, wheelTime } from '../base/pointer';
import type { Size } from '../base/redraw';
import { WaveformElement } from './waveform-element';

/** The waveform. A drag selects a time range, and a click moves the playhead. */
@customElement('burin-waveform')
export class Waveform extends WaveformElement {
  static override styles = [
    WaveformElement.styles,
    css`
      :host {
        height: clamp(36px, 25vh - 124px, 120px);
        margin-bottom: 3px !important;
        background: #0d0f13;
        cursor: text;
      }
      .scale {
        position: absolute;
        right: calc(100% + 4px);
        display: grid;
        justify-items: end;
        color: var(--muted);
        font-size: 11px;
        white-space: nowrap;
        cursor: default;
      }
      .scale button.icon {
        width: 24px;
        height: 24px;
      }
      .scale svg {
        width: 12px;
      }
    `,
  ];

  constructor() {
    super();
    this.canvas.addEventListener('pointerdown', (event) => this.onPointerDown(event));
    this.canvas.addEventListener('pointermove', (event) => {
      const { channel, sample } = this.placeOf(event);
      this.editor.probe.pointer.value = { channel, sample: Math.floor(sample) };
      if (event.buttons === 0)
        this.style.cursor = cursorOf(gripAt(this.editor, 'time', this.placeOf(event)));
    });
    this.addEventListener('pointerleave', () => (this.editor.probe.pointer.value = undefined));
    this.addEventListener('wheel', (event) =>
      wheelTime(this.editor.document.viewport, event, pointIn(this, event).x),
    );
  }

  override render(): TemplateResult {
    const { viewport } = this.editor.document;
    const top = viewport.waveformTopDb.value;
    const zoom = (label: string, steps: number): Command => ({
      label,
      run: () => viewport.zoomWaveform(steps),
    });
    return html`${this.canvas}
      <div class="scale">
        <span title="The level at the waveform’s edge"
          >${top > 0 ? '+' : top < 0 ? '−' : ''}${Math.abs(top)} dB</span
        >
        <div class="segments">
          ${button(zoom('Shrink the waveform', -1), { icon: Minus })}
          ${button(zoom('Magnify the waveform', 1), { icon: Plus })}
        </div>
      </div>`;
  }

  protected draw(context: CanvasRenderingContext2D, { height, pixelRatio }: Size): void {
    const { document, selecting, tools } = this.editor;
    const time = document.viewport.time.value;
    const lanes = lanesOf(document.viewport.channels.value, height);
    this.drawLanes(context, time, lanes, pixelRatio, '#7fb2d9');
    const sketch = tools.sketch.value;
    const selected = sketch?.kind === 'box' ? sketch : selecting.bounds.value;
    if (selected) {
      const left = sampleToX(time, selected.startSample);
      context.globalCompositeOperation = 'destination-over';
      context.fillStyle = '#64c8ff2e';
      context.fillRect(left, 0, Math.max(1, sampleToX(time, selected.endSample) - left), height);
    }
  }

  private placeOf(event: PointerEvent): LanePlace {
    const { viewport, shape, editedChannels } = this.editor.document;
    const { x } = pointIn(this, event);
    const sample = clamp(xToSample(viewport.time.value, x), 0, shape.frameCount - 0.5);
    return { x, y: 0, laneHeight: 0, channel: editedChannels.value[0], sample, hz: 0 };
  }

  private onPointerDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const gesture = beginLaneGesture(this.editor, 'time', this.placeOf(down), selectModeOf(down));
    followGesture(this, down, gesture, (event) => this.placeOf(event));
  }
}
