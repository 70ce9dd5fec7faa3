import { css, html, type TemplateResult } from 'lit';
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
import { Redraw, type Size } from '../base/redraw';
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
      div {
        position: absolute;
        box-sizing: border-box;
        height: 100%;
        border: 1px solid #8b96a8;
        background: #ffffff12;
        pointer-events: none;
      }
    `,
  ];

  /** Apart from the canvas, so that a pan does not draw the whole recording again. */
  private readonly window = document.createElement('div');

  constructor() {
    super();
    new Redraw(this, () => this.placeWindow());
    this.addEventListener('pointerdown', (event) => this.onPointerDown(event));
    this.addEventListener('wheel', (event) =>
      wheelTime(this.editor.document.viewport, event, this.clientWidth / 2),
    );
  }

  override render(): TemplateResult {
    return html`${this.canvas}${this.window}`;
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
    this.drawLanes(context, time, shownLanes, pixelRatio, '#566478');
    for (const feature of featuresOf(this.editor)) {
      context.save();
      feature.drawMarks?.(context, { place: 'overview', time, lanes });
      context.restore();
    }
  }

  private placeWindow(): void {
    const time = this.whole;
    const { startSample, endSample } = visibleSpan(this.editor.document.viewport.time.value);
    const width = Math.max(NARROWEST_WINDOW, (endSample - startSample) / time.samplesPerPixel);
    const left = Math.min(sampleToX(time, startSample), time.width - width);
    Object.assign(this.window.style, { width: `${width}px`, translate: `${left}px` });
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
