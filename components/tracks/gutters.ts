import { customElement } from 'lit/decorators.js';
import { laneAt, lanesOf, type Lane } from '../../src/view/lanes';
import { drawFrequencyRuler, drawLegend } from '../../src/view/rulers';
import { CanvasElement } from '../base/canvas-element';
import { followDrag, pointIn, wheelZoom } from '../base/pointer';
import type { Size } from '../base/redraw';

/** Frequencies, left of the spectrogram. The wheel zooms them, and a drag pans. */
@customElement('burin-frequency-ruler')
export class FrequencyRuler extends CanvasElement {
  constructor() {
    super();
    this.addEventListener('wheel', (event) => {
      event.preventDefault();
      const { y } = pointIn(this, event);
      const { top, height } = laneAt(this.lanes(), y);
      this.editor.document.viewport.zoomFrequency(wheelZoom(event), (y - top) / height);
    });
    this.addEventListener('pointerdown', (down) => {
      let lastY = down.clientY;
      const move = ({ clientY }: PointerEvent): void => {
        this.editor.document.viewport.panFrequency((lastY - clientY) / this.lanes()[0].height);
        lastY = clientY;
      };
      followDrag(this, down, { move });
    });
  }

  protected draw(context: CanvasRenderingContext2D, { height }: Size): void {
    drawFrequencyRuler(context, this.editor.document.viewport.frequency.value, this.lanes(height));
  }

  private lanes(height: number = this.clientHeight): Lane[] {
    return lanesOf(this.editor.document.viewport.channels.value, height);
  }
}

/** What the colours mean, right of the spectrogram. */
@customElement('burin-legend')
export class LegendBar extends CanvasElement {
  protected draw(context: CanvasRenderingContext2D, { height }: Size): void {
    drawLegend(context, this.editor.display.legend.value, height);
  }
}
