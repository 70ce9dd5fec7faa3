import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { selectModeOf } from '../../src/app/selecting';
import { cursorOf, gripAt, type LanePlace } from '../../src/app/tools/adjusting';
import { beginLaneGesture } from '../../src/app/tools/spectrogram-surface';
import { clamp } from '../../src/core/numbers';
import { yToHz } from '../../src/view/frequency-axis';
import { laneAt, lanesOf, type Lane } from '../../src/view/lanes';
import { xToSample } from '../../src/view/time-axis';
import { EditorElement } from '../base/editor-element';
import {
  followGesture,
  pointIn,
  toolFor,
  wheelPixels,
  wheelTime,
  wheelZoom,
} from '../base/pointer';
import { stageStyles } from '../base/styles';
import './annotations';
import './gutters';
import './spectrogram';
import './split-handle';

/** The spectrogram between its ruler and its legend. It turns the pointer into gestures. */
@customElement('burin-spectrogram-stage')
export class SpectrogramStage extends EditorElement {
  static override styles = [
    EditorElement.styles,
    stageStyles,
    css`
      burin-frequency-ruler {
        cursor: ns-resize;
      }
      .brush {
        position: absolute;
        display: none;
        border: 1px solid #fff;
        border-radius: 50%;
        box-shadow: 0 0 0 1px #0009;
        translate: -50% -50%;
        pointer-events: none;
        will-change: transform;
      }
      .picture[data-tool='brush']:hover .brush {
        display: block;
      }
    `,
  ];

  @query('.picture') private picture!: HTMLElement;
  @query('.brush') private brush!: HTMLElement;

  override render(): TemplateResult {
    const { editor } = this;
    const size = `${editor.tools.brushSize.value}px`;
    return html`
      <burin-frequency-ruler
        .editor=${editor}
        title="Hz. Drag to pan, wheel to zoom"
      ></burin-frequency-ruler>
      <div
        class="picture"
        data-tool=${editor.tools.tool.value}
        @pointerdown=${this.onPointerDown}
        @pointermove=${this.onPointerMove}
        @pointerleave=${() => (editor.probe.pointer.value = undefined)}
        @wheel=${this.onWheel}
      >
        <burin-spectrogram .editor=${editor}></burin-spectrogram>
        <burin-annotations .editor=${editor}></burin-annotations>
        <div class="brush" style=${styleMap({ width: size, height: size })}></div>
        ${editor.display.split.value ? html`<burin-split-handle .editor=${editor}></burin-split-handle>` : nothing}
      </div>
      <burin-legend .editor=${editor}></burin-legend>
    `;
  }

  private laneUnder(event: MouseEvent): Lane {
    const lanes = lanesOf(this.editor.document.viewport.channels.value, this.picture.clientHeight);
    return laneAt(lanes, pointIn(this.picture, event).y);
  }

  /** A drag stays in the lane where it began, and within the recording. */
  private placeOf(event: MouseEvent, lane: Lane = this.laneUnder(event)): LanePlace {
    const { viewport, shape } = this.editor.document;
    const point = pointIn(this.picture, event);
    const y = point.y - lane.top;
    const hz = yToHz(viewport.frequency.value, y, lane.height);
    return {
      x: point.x,
      y,
      laneHeight: lane.height,
      channel: lane.channel,
      sample: clamp(xToSample(viewport.time.value, point.x), 0, shape.frameCount - 0.5),
      hz: clamp(hz, 0, shape.sampleRate / 2),
    };
  }

  private onPointerDown(down: PointerEvent): void {
    const tool = toolFor(down, this.editor.tools);
    if (!tool) return;
    const lane = this.laneUnder(down);
    const gesture = beginLaneGesture(
      this.editor,
      tool,
      this.placeOf(down, lane),
      selectModeOf(down),
    );
    followGesture(this.picture, down, gesture, (event) => this.placeOf(event, lane));
  }

  private onPointerMove(event: MouseEvent): void {
    const { x, y } = pointIn(this.picture, event);
    const { channel, sample, hz } = this.placeOf(event);
    const grip =
      selectModeOf(event) === 'replace'
        ? gripAt(this.editor, this.editor.tools.tool.value, this.placeOf(event))
        : undefined;
    if (event.buttons === 0) this.picture.style.cursor = cursorOf(grip);
    this.brush.style.transform = `translate(${x}px, ${y}px)`;
    const point = { x, y, height: this.picture.clientHeight };
    this.editor.probe.pointer.value = { channel, sample: Math.floor(sample), hz, point };
  }

  private onWheel(event: WheelEvent): void {
    const { viewport } = this.editor.document;
    const { x, y, laneHeight } = this.placeOf(event);
    event.preventDefault();
    if (event.altKey) viewport.zoomFrequency(wheelZoom(event), y / laneHeight);
    else if (event.shiftKey) viewport.panFrequency(wheelPixels(event) / laneHeight / 2);
    else wheelTime(viewport, event, x);
    this.onPointerMove(event);
  }
}
