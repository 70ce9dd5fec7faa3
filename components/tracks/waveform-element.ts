import { LiveTiles } from '../../src/app/live-tiles';
import { waveformTiles } from '../../src/app/tile-makers';
import { dbToGain } from '../../src/core/numbers';
import type { Lane } from '../../src/view/lanes';
import { columnLengthFor, qualityOf, worstOf } from '../../src/view/tiles';
import { inCanvasPixels, visibleSpan, type TimeAxis } from '../../src/view/time-axis';
import { drawWaveform, type Peaks } from '../../src/view/waveform';
import { CanvasElement } from '../base/canvas-element';

/** A canvas with the edited sound's waveform on it. */
export abstract class WaveformElement extends CanvasElement {
  private tiles?: LiveTiles<null, Peaks>;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.tiles?.dispose();
    this.tiles = undefined;
  }

  /** Draws in the fill colour. */
  protected drawLanes(
    context: CanvasRenderingContext2D,
    time: TimeAxis,
    lanes: readonly Lane[],
    pixelRatio: number,
  ): void {
    const { document, activity, workers } = this.editor;
    this.tiles ??= new LiveTiles(document, activity, waveformTiles(document, workers));
    const canvasTime = inCanvasPixels(time, pixelRatio);
    const samplesPerColumn = columnLengthFor(canvasTime.samplesPerPixel / Math.SQRT2);
    const view = { ...visibleSpan(time), track: '', settings: null, samplesPerColumn };
    const pieces = this.tiles.show(lanes.map(({ channel }) => ({ ...view, channel })));
    const fullScale = dbToGain(document.viewport.waveformTopDb.value);
    context.save();
    context.resetTransform();
    lanes.forEach(({ channel, top, height }, index) => {
      const lane = { channel, top: top * pixelRatio, height: height * pixelRatio };
      drawWaveform(context, canvasTime, lane, pieces[index], fullScale);
    });
    context.restore();
    this.dataset.quality = worstOf(pieces.map((lane) => qualityOf(view, lane)));
  }
}
