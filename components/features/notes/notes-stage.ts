import { css, html, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { rollSurface, type RollPlace } from '../../../src/app/notes/gestures';
import { notesViewOf, type NotesView } from '../../../src/app/notes/notes-view';
import { selectModeOf } from '../../../src/app/selecting';
import { beginGesture, dragOrClick } from '../../../src/app/tools/gestures';
import { clamp } from '../../../src/core/numbers';
import { LOWEST_NOTE } from '../../../src/notes/note-range';
import { yToPitch } from '../../../src/view/notes/pitch-axis';
import { xToSample } from '../../../src/view/time-axis';
import { EditorElement } from '../../base/editor-element';
import {
  followGesture,
  pointIn,
  toolFor,
  wheelPixels,
  wheelTime,
  wheelZoom,
} from '../../base/pointer';
import { stageStyles } from '../../base/styles';
import './roll';
import './roll-gutters';
import './roll-marks';

const WHEEL_PIXELS_A_SEMITONE = 40;

/** The piano roll between its keyboard and its legend. It turns the pointer into gestures. */
@customElement('burin-notes-stage')
export class NotesStage extends EditorElement {
  static override styles = [
    EditorElement.styles,
    stageStyles,
    css`
      burin-keyboard {
        cursor: pointer;
      }
    `,
  ];

  @query('.picture') private picture!: HTMLElement;
  private stopListening?: () => void;

  private get view(): NotesView {
    return notesViewOf(this.editor);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopListening = this.view.listening.followPlayer();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopListening?.();
  }

  override render(): TemplateResult {
    const { editor } = this;
    return html`
      <burin-keyboard
        .editor=${editor}
        title="Click a key to solo it. Drag or turn the wheel to scroll, Ctrl+wheel to zoom"
        @pointerdown=${this.onKeyboardDown}
        @pointermove=${(event: PointerEvent) => this.view.pointAt({ note: this.noteUnder(event) })}
        @pointerleave=${this.onLeave}
        @wheel=${(event: WheelEvent) => this.wheelPitch(event, event.ctrlKey || event.altKey)}
      ></burin-keyboard>
      <div
        class="picture"
        data-tool=${editor.tools.tool.value}
        @pointerdown=${this.onPointerDown}
        @pointermove=${this.onPointerMove}
        @pointerleave=${this.onLeave}
        @wheel=${this.onWheel}
      >
        <burin-roll .editor=${editor}></burin-roll>
        <burin-roll-marks .editor=${editor}></burin-roll-marks>
      </div>
      <burin-roll-legend .editor=${editor}></burin-roll-legend>
    `;
  }

  /** A drag stays within the recording and its notes. */
  private placeOf(event: MouseEvent): RollPlace {
    const { document, range, highestNote } = this.view;
    const { x, y } = pointIn(this.picture, event);
    const pitch = yToPitch({ ...range.value, height: this.picture.clientHeight }, y);
    const sample = xToSample(document.viewport.time.value, x);
    return {
      x,
      y,
      sample: clamp(sample, 0, document.shape.frameCount - 0.5),
      pitch: clamp(pitch, LOWEST_NOTE - 0.49, highestNote.value + 0.49),
    };
  }

  private noteUnder(event: MouseEvent): number {
    return Math.round(this.placeOf(event).pitch);
  }

  private onPointerDown(down: PointerEvent): void {
    const tool = toolFor(down, this.editor.tools);
    if (!tool) return;
    const gesture = beginGesture(
      rollSurface(this.view),
      tool,
      this.placeOf(down),
      selectModeOf(down),
    );
    followGesture(this.picture, down, gesture, (event) => this.placeOf(event));
  }

  private onKeyboardDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const start = this.placeOf(down);
    const scroll = { move: ({ pitch }: RollPlace) => this.view.pan(start.pitch - pitch) };
    const solo = (): void => this.view.listening.toggleSolo(Math.round(start.pitch), down.shiftKey);
    followGesture(
      down.currentTarget as HTMLElement,
      down,
      dragOrClick(start, scroll, solo),
      (event) => this.placeOf(event),
    );
  }

  private onPointerMove(event: MouseEvent): void {
    const sample = Math.floor(this.placeOf(event).sample);
    this.view.pointAt({ note: this.noteUnder(event), sample });
    this.editor.probe.pointer.value = { channel: 0, sample };
  }

  private onLeave(): void {
    this.view.pointAt(undefined);
    this.editor.probe.pointer.value = undefined;
  }

  private onWheel(event: WheelEvent): void {
    if (event.altKey || event.shiftKey) this.wheelPitch(event, event.altKey);
    else wheelTime(this.view.document.viewport, event, this.placeOf(event).x);
    this.onPointerMove(event);
  }

  private wheelPitch(event: WheelEvent, zooms: boolean): void {
    event.preventDefault();
    if (zooms) this.view.zoom(wheelZoom(event), this.placeOf(event).y / this.picture.clientHeight);
    else this.view.pan(-wheelPixels(event) / WHEEL_PIXELS_A_SEMITONE);
  }
}
