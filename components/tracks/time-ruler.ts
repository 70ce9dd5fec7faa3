import { css } from 'lit';
import { customElement } from 'lit/decorators.js';
import { markingOf } from '../../src/app/markers/marking';
import type { Marker } from '../../src/audio/audio-file';
import type { Span } from '../../src/core/span';
import { spanOf } from '../../src/markers/markers';
import { drawMarkerRow, MARKER_ROW_HEIGHT, markerAt } from '../../src/view/markers';
import { drawTimeRuler, TIME_RULER_HEIGHT } from '../../src/view/rulers';
import { xToSample } from '../../src/view/time-axis';
import { CanvasElement } from '../base/canvas-element';
import { followDrag, pointIn, wheelTime } from '../base/pointer';

/** A press that moves by fewer pixels is a click. */
const LEAST_DRAG = 3;

/** Times, where a drag moves the playhead, and under them the markers, where it moves a marker. */
@customElement('burin-time-ruler')
export class TimeRuler extends CanvasElement {
  static override styles = [
    CanvasElement.styles,
    css`
      :host {
        margin-top: 4px !important;
        cursor: pointer;
      }
    `,
  ];

  constructor() {
    super();
    this.addEventListener('pointerdown', (down) => this.onPointerDown(down));
    this.addEventListener('pointermove', (event) => {
      const hit = this.markerUnder(event);
      this.style.cursor = hit?.side ? 'ew-resize' : '';
      this.title = hit?.marker.label ?? '';
    });
    this.addEventListener(
      'dblclick',
      (event) => this.markerUnder(event) && markingOf(this.editor).startNaming(),
    );
    this.addEventListener('wheel', (event) =>
      wheelTime(this.editor.document.viewport, event, pointIn(this, event).x),
    );
  }

  override willUpdate(): void {
    const hasMarkers = this.editor.document.markers.length > 0;
    this.style.height = `${TIME_RULER_HEIGHT + (hasMarkers ? MARKER_ROW_HEIGHT : 0)}px`;
  }

  protected draw(context: CanvasRenderingContext2D): void {
    const { viewport, shape } = this.editor.document;
    const { shown, current, pending } = markingOf(this.editor);
    drawTimeRuler(context, viewport.time.value, shape.sampleRate);
    context.translate(0, TIME_RULER_HEIGHT);
    drawMarkerRow(
      context,
      viewport.time.value,
      shown.value,
      pending.value?.added[0] ?? current.value,
    );
  }

  private sampleAt(event: MouseEvent): number {
    return xToSample(this.editor.document.viewport.time.value, pointIn(this, event).x);
  }

  private markerUnder(event: MouseEvent): ReturnType<typeof markerAt> {
    const { viewport, markers } = this.editor.document;
    const { x, y } = pointIn(this, event);
    return y < TIME_RULER_HEIGHT ? undefined : markerAt(viewport.time.value, markers, x);
  }

  private onPointerDown(down: PointerEvent): void {
    const hit = this.markerUnder(down);
    if (hit?.side) return this.dragEdge(down, hit.marker, hit.side);
    if (hit) {
      markingOf(this.editor).choose(hit.marker);
      return markingOf(this.editor).select(hit.marker);
    }
    const seek = (event: PointerEvent): void => this.editor.player.seek(this.sampleAt(event));
    seek(down);
    followDrag(this, down, { move: seek });
  }

  private dragEdge(down: PointerEvent, marker: Marker, side: keyof Span): void {
    const marking = markingOf(this.editor);
    const { pending } = marking;
    const edge = spanOf(marker)[side];
    const grip = edge - this.sampleAt(down);
    let landing: Promise<void> | undefined;
    marking.choose(marker);
    followDrag(this, down, {
      move: (event) => {
        if (pending.value || Math.abs(event.clientX - down.clientX) >= LEAST_DRAG)
          pending.value = marking.moving(marker, side, this.sampleAt(event) + grip);
      },
      finish: () => {
        if (pending.value) landing = marking.change(pending.value);
        else this.editor.player.seek(edge);
      },
      end: () => void Promise.resolve(landing).then(() => (pending.value = undefined)),
    });
  }
}
