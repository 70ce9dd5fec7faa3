import { computed } from '@preact/signals-core';
import { customElement } from 'lit/decorators.js';
import { LiveTiles } from '../../../src/app/live-tiles';
import { notesViewOf } from '../../../src/app/notes/notes-view';
import { rollColumnLength, rollTiles, type RollSettings } from '../../../src/app/notes/roll-tiles';
import type { Roll } from '../../../src/notes/roll';
import { colourTable } from '../../../src/view/colour-map';
import { RollPainter } from '../../../src/view/notes/roll-painter';
import { qualityOf, worstOf } from '../../../src/view/tiles';
import { inCanvasPixels, visibleSpan } from '../../../src/view/time-axis';
import { CanvasElement } from '../../base/canvas-element';
import type { Size } from '../../base/redraw';

/** The energy of each note over time. `data-quality` tells whether it is finished. */
@customElement('burin-roll')
export class RollElement extends CanvasElement {
  private readonly painter = new RollPainter();
  private readonly colours = computed(() => colourTable(this.editor.display.colourMap.value));
  private tiles?: LiveTiles<RollSettings, Roll>;

  override connectedCallback(): void {
    this.dataset.quality = 'outdated';
    const view = notesViewOf(this.editor);
    this.tiles = new LiveTiles(view.document, this.editor.activity, rollTiles(view));
    super.connectedCallback();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.tiles?.dispose();
  }

  protected draw(context: CanvasRenderingContext2D, { pixelRatio }: Size): void {
    const { document, range, levels, tuningHz } = notesViewOf(this.editor);
    const time = inCanvasPixels(document.viewport.time.value, pixelRatio);
    const span = visibleSpan(time);
    const views = document.viewport.channels.value.map((channel) => ({
      ...{ ...span, channel, track: 'roll', settings: { tuningHz: tuningHz.value } },
      samplesPerColumn: rollColumnLength(time.samplesPerPixel),
    }));
    const channels = this.tiles?.show(views) ?? [];
    const pitch = { ...range.value, height: this.canvas.height };
    context.resetTransform();
    this.painter.paint(context, {
      time,
      pitch,
      channels,
      levels: levels.value,
      colours: this.colours.value,
    });
    this.dataset.quality = worstOf(channels.map((pieces) => qualityOf(span, pieces)));
  }
}
