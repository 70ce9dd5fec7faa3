import type { AnalysisSettings } from '../transform/analysis';
import { CanvasPainter } from '../view/canvas-painter';
import { GpuPainter } from '../view/gpu-painter';
import { lanesOf } from '../view/lanes';
import type { Painter } from '../view/painter';
import type { TileMaker } from '../view/tile-cache';
import { columnLengthFor, qualityOf, worstOf, type Quality } from '../view/tiles';
import { inCanvasPixels, visibleSpan, xToSample } from '../view/time-axis';
import type { EditorDocument } from './document';
import type { Services } from './services';
import { LiveTiles } from './live-tiles';
import { cpuTiles, gpuTiles } from './tile-makers';

/** One document's picture, on one engine. */
export interface SpectrogramPicture {
  readonly canvas: HTMLCanvasElement;
  /** Paints what is at hand and orders the rest. `height` is in CSS pixels. */
  draw(height: number, pixelRatio: number): Quality;
  dispose(): void;
}

export function spectrogramPicture(
  document: EditorDocument,
  services: Services,
  device: GPUDevice | undefined,
): SpectrogramPicture {
  return device
    ? new TiledPicture(document, services, gpuTiles(document, device), new GpuPainter(device))
    : new TiledPicture(
        document,
        services,
        cpuTiles(document, services.workers),
        new CanvasPainter(),
      );
}

class TiledPicture<Cells> implements SpectrogramPicture {
  readonly canvas: HTMLCanvasElement;
  private readonly tiles: LiveTiles<AnalysisSettings, Cells>;

  constructor(
    private readonly document: EditorDocument,
    private readonly services: Services,
    maker: TileMaker<AnalysisSettings, Cells>,
    private readonly painter: Painter<Cells>,
  ) {
    this.canvas = painter.canvas;
    this.tiles = new LiveTiles(document, services.activity, maker);
  }

  draw(cssHeight: number, pixelRatio: number): Quality {
    const { display } = this.services;
    const { viewport, shape } = this.document;
    const time = inCanvasPixels(viewport.time.value, pixelRatio);
    const { width, samplesPerPixel } = time;
    const height = Math.round(cssHeight * pixelRatio);

    const { startSample, endSample } = visibleSpan(time);
    const split = display.split.value ? xToSample(time, display.splitAt.value * width) : endSample;
    const halves = [
      { track: 'coupled', settings: display.analysis.value, startSample, endSample: split },
      { track: 'stft', settings: display.stft.value, startSample: split, endSample },
    ].filter((half) => half.startSample < half.endSample);
    const samplesPerColumn = columnLengthFor(samplesPerPixel);
    const views = lanesOf(viewport.channels.value, cssHeight).flatMap((lane) =>
      halves.map((half) => ({ ...half, ...lane, samplesPerColumn })),
    );

    const pieces = this.tiles.show(views);
    const toCanvas = (y: number): number => Math.round((y * height) / cssHeight);
    this.painter.paint({
      time,
      height,
      frequency: viewport.frequency.value,
      sampleRate: shape.sampleRate,
      levels: display.levels.value,
      palette: display.palette.value,
      panes: views.map((view, index) => ({
        top: toCanvas(view.top),
        height: toCanvas(view.top + view.height) - toCanvas(view.top),
        pieces: pieces[index],
      })),
    });
    return worstOf(views.map((view, index) => qualityOf(view, pieces[index])));
  }

  dispose(): void {
    this.tiles.dispose();
  }
}
