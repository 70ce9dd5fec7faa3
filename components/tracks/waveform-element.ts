import { LiveTiles } from '../../src/app/live-tiles';
import { waveformTiles } from '../../src/app/tile-makers';
import { dbToGain } from '../../src/core/numbers';
import type { Lane } from '../../src/view/lanes';
import { columnLengthFor, qualityOf, worstOf } from '../../src/view/tiles';
import { inCanvasPixels, visibleSpan, type TimeAxis } from '../../src/view/time-axis';
import { drawWaveforms, type Peaks } from '../../src/view/waveform';
import { CanvasElement } from '../base/canvas-element';

/** A canvas with the edited sound's waveform on it. */
export abstract class WaveformElement extends CanvasElement {
  private tiles?: LiveTiles<null, Peaks>;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.tiles?.dispose();
    this.tiles = undefined;
  }

  /** Call it first, since it replaces what the canvas holds. */
  protected drawLanes(
    context: CanvasRenderingContext2D,
    time: TimeAxis,
    lanes: readonly Lane[],
    pixelRatio: number,
    colour: string,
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
    const onCanvas = lanes.map(({ channel, top, height }, index) => ({
      ...{ channel, top: top * pixelRatio, height: height * pixelRatio },
      pieces: pieces[index],
    }));
    drawWaveforms(context, canvasTime, onCanvas, { fullScale, colour });
    context.restore();
    this.dataset.quality = worstOf(pieces.map((lane) => qualityOf(view, lane)));
  }
}
