import { customElement } from 'lit/decorators.js';
import { adjustsSelection } from '../../src/app/tools/tools';
import type { Region } from '../../src/edit/region';
import { channelName, lanesOf, type Lane } from '../../src/view/lanes';
import { drawHandles, drawSketch, selectionImage, type LaneAxes } from '../../src/view/outlines';
import { drawTag } from '../../src/view/rulers';
import { CanvasElement } from '../base/canvas-element';
import type { Size } from '../base/redraw';
import { featuresOf } from '../feature';

/** What lies over the spectrogram: the selection, strokes, marks and the channels' names. */
@customElement('burin-annotations')
export class Annotations extends CanvasElement {
  private outline?: { region: Region; key: string; image: HTMLCanvasElement };

  protected draw(context: CanvasRenderingContext2D, { height }: Size): void {
    const { viewport, editedChannels, shape } = this.editor.document;
    const time = viewport.time.value;
    const lanes = lanesOf(viewport.channels.value, height);
    for (const feature of featuresOf(this.editor)) {
      context.save();
      feature.drawMarks?.(context, { place: 'spectrogram', time, lanes });
      context.restore();
    }
    for (const lane of lanes) {
      const isEdited = editedChannels.value.includes(lane.channel);
      context.save();
      context.translate(0, lane.top);
      context.beginPath();
      context.rect(0, 0, time.width, lane.height);
      context.clip();
      if (isEdited)
        this.drawShapes(context, {
          time,
          frequency: viewport.frequency.value,
          height: lane.height,
        });
      if (shape.channelCount > 1) this.drawName(context, lane, isEdited);
      context.restore();
    }
  }

  private drawShapes(context: CanvasRenderingContext2D, axes: LaneAxes): void {
    const { document, tools } = this.editor;
    const region = document.selection.value;
    if (region) {
      const key = JSON.stringify(axes);
      if (this.outline?.region !== region || this.outline.key !== key) {
        this.outline = { region, key, image: selectionImage(region, document.shape, axes) };
      }
      context.drawImage(this.outline.image, 0, 0);
      const frame = this.editor.selecting.frame.value;
      if (frame && adjustsSelection(tools.tool.value)) drawHandles(context, frame, axes);
    }
    for (const shape of [...tools.pendingStrokes.value, tools.sketch.value]) {
      if (shape) drawSketch(context, shape, axes);
    }
  }

  private drawName(context: CanvasRenderingContext2D, { channel }: Lane, isEdited: boolean): void {
    const name = channelName(channel, this.editor.document.shape.channelCount);
    drawTag(context, isEdited ? name : `${name} · locked`, 4, 4);
  }
}
