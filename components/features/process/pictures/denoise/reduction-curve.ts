import { css } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { clamp } from '../../../../../src/core/numbers';
import {
  MOST_POINTS,
  MOST_REDUCTION_DB,
  reductionAt,
  type Curve,
  type CurvePoint,
} from '../../../../../src/processes/denoise/curve';
import { followDrag, pointIn } from '../../../../base/pointer';
import type { Size } from '../../../../base/redraw';
import { PLOT_LEFT, SpectrumElement } from './spectrum-element';

const MARGIN = { top: 10, bottom: 18 };
const GRID_DB = 20;
const GRIP_PIXELS = 8;
/** The first point gets a neighbour this many pixels to each side, or it would move the whole line. */
const ANCHOR_PIXELS = 45;

/** The reduction at each frequency, with points to drag. */
@customElement('burin-reduction-curve')
export class ReductionCurve extends SpectrumElement {
  static override styles = [
    SpectrumElement.styles,
    css`
      :host {
        height: 88px;
        cursor: crosshair;
      }
    `,
  ];

  /** Takes undefined for a flat line. */
  @property({ attribute: false }) onChange!: (curve?: Curve) => void;

  constructor() {
    super();
    this.addEventListener('pointerdown', (event) => this.grab(event));
    this.addEventListener('dblclick', (event) => {
      const others = this.pointsBut(this.pointUnder(event));
      this.onChange(others.some(({ db }) => db !== 0) ? others : undefined);
    });
  }

  /** It follows the slider and not the points, so that it stays still during a drag. */
  private get rangeDb(): number {
    return this.settings.reduction < 30 ? 40 : MOST_REDUCTION_DB;
  }

  private yOf(reductionDb: number): number {
    const height = this.clientHeight - MARGIN.top - MARGIN.bottom;
    return MARGIN.top + Math.min(1, reductionDb / this.rangeDb) * height;
  }

  private placeOf({ hz }: CurvePoint): { x: number; y: number } {
    return { x: this.xOf(hz), y: this.yOf(reductionAt(this.settings, hz)) };
  }

  private pointAt({ x, y }: { x: number; y: number }): CurvePoint {
    const depth = clamp((y - this.yOf(0)) / (this.yOf(this.rangeDb) - this.yOf(0)), 0, 1);
    return {
      hz: Number(this.hzAt(clamp(x, PLOT_LEFT, this.right)).toPrecision(2)),
      db: Math.round(depth * this.rangeDb - this.settings.reduction),
    };
  }

  private pointUnder(event: MouseEvent): CurvePoint | undefined {
    const pointer = pointIn(this, event);
    return this.settings.curve?.find((point) => {
      const { x, y } = this.placeOf(point);
      return Math.hypot(x - pointer.x, y - pointer.y) < GRIP_PIXELS;
    });
  }

  private pointsBut(point?: CurvePoint): Curve {
    return this.settings.curve?.filter((other) => other !== point) ?? [];
  }

  private anchorsAround(x: number): Curve {
    return [x - ANCHOR_PIXELS, x + ANCHOR_PIXELS]
      .filter((place) => place > PLOT_LEFT && place < this.right)
      .map((place) => ({ hz: this.pointAt({ x: place, y: 0 }).hz, db: 0 }));
  }

  private grab(down: PointerEvent): void {
    if (down.button !== 0) return;
    const [before, held] = [this.settings.curve, this.pointUnder(down)];
    const others = before ? this.pointsBut(held) : this.anchorsAround(pointIn(this, down).x);
    if (others.length >= MOST_POINTS) return;
    const move = (event: PointerEvent): void => {
      const point = this.pointAt(pointIn(this, event));
      const points = [...others.filter(({ hz }) => hz !== point.hz), point];
      this.onChange(points.sort((a, b) => a.hz - b.hz));
    };
    let isFinished = false;
    if (!held) move(down);
    followDrag(this, down, {
      move,
      finish: () => (isFinished = true),
      end: () => isFinished || this.onChange(before),
    });
  }

  protected draw(context: CanvasRenderingContext2D, size: Size): void {
    const levels = [0, 1, 2, 3].map((line) => -line * GRID_DB).filter((db) => db >= -this.rangeDb);
    this.drawGrid(context, size, levels, (db) => this.yOf(-db));
    if (!this.settings.curve) {
      const y = this.yOf(this.settings.reduction);
      const isHigh = this.settings.reduction < this.rangeDb / 2;
      context.fillText(
        'Drag to shape the reduction',
        (PLOT_LEFT + this.right) / 2,
        y + (isHigh ? 24 : -8),
      );
    }
    context.fillStyle = context.strokeStyle = this.colour('accent');
    context.lineWidth = 1.5;
    for (let x = PLOT_LEFT; x <= this.right; x++)
      context.lineTo(x, this.yOf(reductionAt(this.settings, this.hzAt(x))));
    context.stroke();
    for (const { x, y } of this.settings.curve?.map((point) => this.placeOf(point)) ?? []) {
      context.beginPath();
      context.arc(x, y, 3.5, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
