import { css } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Marker } from '../../src/audio/audio-file';
import { drawTimeRuler, TIME_RULER_HEIGHT } from '../../src/view/rulers';
import { sampleToX, xToSample, type TimeAxis } from '../../src/view/time-axis';
import { CanvasElement } from '../base/canvas-element';
import { followDrag, pointIn, wheelTime } from '../base/pointer';

const MARKER_ROW_HEIGHT = 16;

/** Each flag has the room up to the next, and flags on one pixel are drawn once. */
function drawMarkers(
  context: CanvasRenderingContext2D,
  time: TimeAxis,
  markers: readonly Marker[],
): void {
  markers.forEach(({ sample, length = 0, label }, index) => {
    const x = Math.floor(sampleToX(time, sample));
    const end = sampleToX(time, sample + length);
    const room = sampleToX(time, markers[index + 1]?.sample ?? Infinity) - x;
    if (x > time.width || Math.max(end, x + room) < 0 || room < 1) return;
    context.fillStyle = '#7fd99a30';
    context.fillRect(x, 0, end - x, MARKER_ROW_HEIGHT - 1);
    context.fillStyle = '#7fd99a';
    context.fillRect(x, 0, 2, MARKER_ROW_HEIGHT);
    context.save();
    context.beginPath();
    context.rect(x, 0, Math.min(room - 3, time.width), MARKER_ROW_HEIGHT);
    context.clip();
    context.fillText(label.slice(0, 80), x + 5, MARKER_ROW_HEIGHT / 2);
    context.restore();
  });
}

/** Times, and the file's cue markers. Dragging moves the playhead. */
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
    this.addEventListener('pointerdown', (down) => {
      const seek = (event: PointerEvent): void =>
        this.editor.player.seek(
          xToSample(this.editor.document.viewport.time.value, pointIn(this, event).x),
        );
      seek(down);
      followDrag(this, down, { move: seek });
    });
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
    drawTimeRuler(context, viewport.time.value, shape.sampleRate);
    context.translate(0, TIME_RULER_HEIGHT);
    drawMarkers(context, viewport.time.value, this.editor.document.markers);
  }
}
