import { css } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { inverted, mappedSample } from '../../../src/audio/time-map';
import type { Review } from '../../../src/app/repair/review';
import { strengthInWords, TRAITS, type MethodTraits } from '../../../src/restore/methods';
import { FREQUENCY_RULER_WIDTH } from '../../../src/view/rulers';
import { xToSample } from '../../../src/view/time-axis';
import { CanvasElement } from '../../base/canvas-element';
import { followDrag, pointIn, wheelTime } from '../../base/pointer';
import type { Size } from '../../base/redraw';
import { STATUS_COLOURS } from './marks';

/** The track's top lies this far above the highest threshold. */
const HEADROOM = 1.15;
const KEY_STEPS = 50;

/** The detector's curve, with the threshold as a line to drag. */
@customElement('burin-detection-track')
export class DetectionTrack extends CanvasElement {
  static override styles = [
    CanvasElement.styles,
    css`
      :host {
        flex: none;
        height: 72px;
        margin: 2px 0 4px;
        cursor: ns-resize;
      }
      :host(:focus-visible) {
        outline: 2px solid var(--selection);
        outline-offset: -2px;
      }
    `,
  ];

  @property({ attribute: false }) review!: Review;

  constructor() {
    super();
    this.addEventListener('pointerdown', (down) => {
      const move = (event: PointerEvent): void => {
        const share = 1 - pointIn(this, event).y / this.clientHeight;
        this.review.setThreshold(Number((share * HEADROOM * this.traits.most).toPrecision(3)));
      };
      move(down);
      followDrag(this, down, { move });
    });
    this.addEventListener('keydown', (event) => {
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      this.review.setThreshold(
        this.review.threshold.value + (direction * this.traits.most) / KEY_STEPS,
      );
    });
    this.addEventListener('wheel', (event) =>
      wheelTime(
        this.editor.document.viewport,
        event,
        pointIn(this, event).x - FREQUENCY_RULER_WIDTH,
      ),
    );
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.tabIndex = 0;
    this.role = 'slider';
    this.ariaLabel = 'Threshold on the detection curve';
    this.ariaOrientation = 'vertical';
    this.title = 'Drag the threshold up or down (↑ ↓)';
  }

  private get traits(): MethodTraits {
    return TRAITS[this.review.method.value];
  }

  protected draw(context: CanvasRenderingContext2D, { height }: Size): void {
    const { traits } = this;
    const threshold = this.review.threshold.value;
    const { width } = this.editor.document.viewport.time.value;
    const yOf = (strength: number): number =>
      height * Math.max(0, 1 - strength / (HEADROOM * traits.most));
    context.translate(FREQUENCY_RULER_WIDTH, 0);
    context.fillStyle = '#0e1014';
    context.fillRect(0, 0, width, height);
    this.columns().forEach((strength, x) => {
      const isDoubtful = strength >= threshold - traits.doubt;
      context.fillStyle =
        strength >= threshold
          ? STATUS_COLOURS.sure
          : isDoubtful
            ? STATUS_COLOURS.doubtful
            : '#566478';
      context.fillRect(x, yOf(strength), 1, height);
    });

    const y = Math.round(yOf(threshold));
    const label = strengthInWords(threshold, traits);
    context.fillStyle = '#f5a742';
    context.fillRect(-3, y - 1, width + 3, 1.5);
    context.beginPath();
    context.roundRect(width + 2, y - 5, 16, 9, 3);
    context.fill();
    context.font = '11px system-ui, sans-serif';
    context.textAlign = 'right';
    context.fillText(label, -6, Math.min(height - 2, y + 4));
    this.ariaValueMin = String(traits.least);
    this.ariaValueMax = String(traits.most);
    this.ariaValueNow = String(threshold);
    this.ariaValueText = label;
  }

  /** The highest point under each pixel, of the channels on show. */
  private columns(): Float32Array {
    const { viewport } = this.editor.document;
    const time = viewport.time.value;
    const { curves = [], curveHop = 1, move } = this.review.search.value ?? {};
    const shown = viewport.channels.value.flatMap((channel) => curves[channel] ?? []);
    const wayBack = move && inverted(move.map);
    return new Float32Array(Math.ceil(time.width)).map((_, x) => {
      const sample = xToSample(time, x);
      const start = wayBack ? mappedSample(wayBack, sample) : sample;
      const end = (start + time.samplesPerPixel) / curveHop;
      let highest = 0;
      for (const curve of shown) {
        for (let point = Math.floor(start / curveHop); point < end; point++) {
          if (curve[point] > highest) highest = curve[point];
        }
      }
      return highest;
    });
  }
}
