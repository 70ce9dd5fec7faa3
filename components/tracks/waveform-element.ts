import { LiveTiles } from '../../src/app/live-tiles';
import { waveformTiles } from '../../src/app/tile-makers';
import type { Lane } from '../../src/view/lanes';
import { columnLengthFor, qualityOf, worstOf } from '../../src/view/tiles';
import { inCanvasPixels, visibleSpan, type TimeAxis } from '../../src/view/time-axis';
import { drawWaveform, loudestIn, type Peaks } from '../../src/view/waveform';
import { CanvasElement } from '../base/canvas-element';

/** Quieter passages are magnified no further, so that silence still looks silent. */
const LEAST_FULL_SCALE = 2 ** -8;

/** A canvas with the edited sound's waveform on it. */
export abstract class WaveformElement extends CanvasElement {
  private tiles?: LiveTiles<null, Peaks>;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.tiles?.dispose();
    this.tiles = undefined;
  }

  /** Draws in the fill colour, magnified in steps of 6 dB to fit. Gives the level at a lane's edge. */
  protected drawLanes(
    context: CanvasRenderingContext2D,
    time: TimeAxis,
    lanes: readonly Lane[],
    pixelRatio: number,
  ): number {
    const { document, activity, workers } = this.editor;
    this.tiles ??= new LiveTiles(document, activity, waveformTiles(document, workers));
    const canvasTime = inCanvasPixels(time, pixelRatio);
    const samplesPerColumn = columnLengthFor(canvasTime.samplesPerPixel / Math.SQRT2);
    const view = { ...visibleSpan(time), track: '', settings: null, samplesPerColumn };
    const pieces = this.tiles.show(lanes.map(({ channel }) => ({ ...view, channel })));
    const fullScale =
      2 ** Math.ceil(Math.log2(Math.max(LEAST_FULL_SCALE, loudestIn(pieces.flat()))));
    context.save();
    context.resetTransform();
    lanes.forEach(({ channel, top, height }, index) => {
      const lane = { channel, top: top * pixelRatio, height: height * pixelRatio };
      drawWaveform(context, canvasTime, lane, pieces[index], fullScale);
    });
    context.restore();
    this.dataset.quality = worstOf(pieces.map((lane) => qualityOf(view, lane)));
    return fullScale;
  }
}
