import { css } from 'lit';
import { customElement } from 'lit/decorators.js';
import { wholeSpan } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import {
  axisShowing,
  sampleToX,
  visibleSpan,
  xToSample,
  type TimeAxis,
} from '../../src/view/time-axis';
import { followDrag, pointIn, wheelTime } from '../base/pointer';
import type { Size } from '../base/redraw';
import { featuresOf } from '../feature';
import { WaveformElement } from './waveform-element';

const NARROWEST_WINDOW = 3;

/** The whole recording, with a window on the part that is shown. Dragging moves the window. */
@customElement('burin-overview')
export class Overview extends WaveformElement {
  static override styles = [
    WaveformElement.styles,
    css`
      :host {
        height: clamp(16px, 8vh - 35px, 32px);
        border-radius: 3px;
        background: #0d0f13;
        cursor: grab;
      }
    `,
  ];

  constructor() {
    super();
    this.addEventListener('pointerdown', (event) => this.onPointerDown(event));
    this.addEventListener('wheel', (event) =>
      wheelTime(this.editor.document.viewport, event, this.clientWidth / 2),
    );
  }

  private get whole(): TimeAxis {
    const { shape } = this.editor.document;
    return axisShowing(wholeSpan(shape), this.editor.display.width.value, shape.frameCount);
  }

  protected draw(context: CanvasRenderingContext2D, { height, pixelRatio }: Size): void {
    const { viewport, shape } = this.editor.document;
    const time = this.whole;
    const lanes = range(shape.channelCount).map((channel) => ({ channel, top: 0, height }));
    const shownLanes = viewport.channels.value.slice(0, 2).map((channel) => lanes[channel]);
    context.fillStyle = '#566478';
    this.drawLanes(context, time, shownLanes, pixelRatio);
    for (const feature of featuresOf(this.editor)) {
      context.save();
      feature.drawMarks?.(context, { place: 'overview', time, lanes });
      context.restore();
    }
    const { startSample, endSample } = visibleSpan(viewport.time.value);
    const width = Math.max(NARROWEST_WINDOW, (endSample - startSample) / time.samplesPerPixel);
    const left = Math.min(sampleToX(time, startSample), time.width - width);
    context.fillStyle = '#ffffff12';
    context.strokeStyle = '#8b96a8';
    context.fillRect(left, 0, width, height);
    context.strokeRect(left + 0.5, 0.5, width - 1, height - 1);
  }

  private onPointerDown(down: PointerEvent): void {
    const { viewport } = this.editor.document;
    const sampleAt = (event: PointerEvent): number => xToSample(this.whole, pointIn(this, event).x);
    const { startSample, endSample } = visibleSpan(viewport.time.value);
    const length = endSample - startSample;
    const grabbed = sampleAt(down) - startSample;
    const grip = grabbed >= 0 && grabbed <= length ? grabbed : length / 2;
    const move = (event: PointerEvent): void => {
      const start = sampleAt(event) - grip;
      viewport.show({ startSample: start, endSample: start + length });
    };
    move(down);
    followDrag(this, down, { move });
  }
}
