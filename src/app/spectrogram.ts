import { RecentMap, remembered } from '../core/memo';
import { widened } from '../core/span';
import { isWide } from '../transform/layering';
import { analysisMargin, DEFAULT_ANALYSIS } from '../transform/settings';
import type { SourceSettings } from '../transform/strip-source';
import { reachOf, STRIP_COLUMNS } from '../transform/strips';
import { rowEdges } from '../view/frequency-axis';
import type { Pane, PaneLook, Resident } from '../view/painter';
import type { TileMaker } from '../view/tile-cache';
import { columnLengthFor, qualityOf, worstOf, type Quality, type TileView } from '../view/tiles';
import { inCanvasPixels, visibleSpan, xToSample, type TimeAxis } from '../view/time-axis';
import { canvasLanes } from '../view/lanes';
import type { EditorDocument } from './document';
import { LiveTiles } from './live-tiles';
import { CpuRenderer } from './picture/cpu-renderer';
import { GpuRenderer } from './picture/gpu-renderer';
import {
  cellsKey,
  qualityOfOrder,
  settingsFor,
  type Order,
  type Renderer,
} from './picture/renderer';
import type { Services } from './services';

/** One document's picture, on one engine. */
export interface SpectrogramPicture {
  readonly canvas: HTMLCanvasElement;
  /** Paints what is at hand and orders the rest. `time` and `height` are in CSS pixels. */
  draw(time: TimeAxis, height: number, pixelRatio: number): Quality;
  dispose(): void;
}

export function spectrogramPicture(
  document: EditorDocument,
  services: Services,
  device: GPUDevice | undefined,
): SpectrogramPicture {
  return device
    ? new StripPicture(document, services, (redraw) => new GpuRenderer(device, services, redraw))
    : new StripPicture(document, services, (redraw) => new CpuRenderer(services, redraw));
}

/** One more than it works on, so that a worker never waits for its next strip. */
const LOADS_A_WORKER = 2;
/** Finer strips would be too many to follow a drag. */
const FINEST_STAND_IN = 4;
/** From this many samples a column, each column of a draft is a read of its own, so it has fewer. */
const SCATTERED_COLUMN = 2 ** 15;

/** One channel's part of one side of the split. */
interface PaneView extends TileView<SourceSettings> {
  readonly pane: Omit<Pane<never>, 'pieces'>;
}

/** Keeps the sources of what is on screen, and tells a renderer what to make of them. */
class StripPicture<Data extends Resident> implements SpectrogramPicture {
  readonly canvas: HTMLCanvasElement;
  private readonly renderer: Renderer<Data>;
  private readonly sources: LiveTiles<SourceSettings, Data>;
  /** Lanes differ in height by a pixel at most. */
  private readonly edges = new RecentMap<string, Float32Array>(2);
  private views: readonly PaneView[] = [];

  constructor(
    private readonly document: EditorDocument,
    private readonly services: Services,
    makeRenderer: (redraw: () => void) => Renderer<Data>,
  ) {
    this.renderer = makeRenderer(() => this.sources.redraw());
    this.canvas = this.renderer.canvas;
    this.sources = new LiveTiles(document, services.activity, this.sourceMaker());
  }

  draw(cssTime: TimeAxis, cssHeight: number, pixelRatio: number): Quality {
    const { display } = this.services;
    const time = inCanvasPixels(cssTime, pixelRatio);
    const views = (this.views = this.viewsOf(time, cssHeight, pixelRatio));
    const pieces = this.sources.show(views);
    const panes = views.map(({ pane }, index) => ({ ...pane, pieces: pieces[index] }));
    const orders = panes.flatMap((pane) =>
      [...new Set(pane.pieces.map(({ tile }) => tile.data))].map((data) => this.order(data, pane)),
    );
    const height = Math.round(cssHeight * pixelRatio);
    const [levels, palette] = [display.levels.value, display.palette.value];
    this.renderer.draw({ time, height, levels, palette, panes }, orders);
    return worstOf([
      ...views.map((view, index) => qualityOf(view, pieces[index])),
      ...orders.map(qualityOfOrder),
    ]);
  }

  dispose(): void {
    this.sources.dispose();
    this.renderer.dispose();
  }

  private viewsOf(time: TimeAxis, cssHeight: number, pixelRatio: number): PaneView[] {
    const { display } = this.services;
    const { viewport, shape } = this.document;
    const { startSample, endSample } = visibleSpan(time);
    const split = display.split.value
      ? xToSample(time, display.splitAt.value * time.width)
      : endSample;
    const sides = [
      { track: 'coupled', settings: display.drawn.value, startSample, endSample: split },
      { track: 'stft', settings: display.stft.value, startSample: split, endSample },
    ].filter((side) => side.startSample < side.endSample);
    const samplesPerColumn = columnLengthFor(time.samplesPerPixel);
    const axis = viewport.frequency.value;
    return canvasLanes(viewport.channels.value, cssHeight, pixelRatio).flatMap((lane) => {
      const { channel, top, height } = lane;
      const rowsKey = JSON.stringify([axis, height]);
      const edges = remembered(this.edges, rowsKey, () => rowEdges(axis, height, shape.sampleRate));
      return sides.map(({ settings, ...side }) => ({
        ...{ ...side, channel, samplesPerColumn },
        settings: { size: settings.size, singleFrameOrigin: settings.singleFrameOrigin },
        pane: { top, height, settings, edges, rowsKey },
      }));
    });
  }

  private order(resident: Data, { settings, edges, rowsKey }: PaneLook): Order<Data> {
    const look = { settings: settingsFor(resident.request, settings), edges, rowsKey };
    return { ...look, resident, key: cellsKey(resident.request, look, this.renderer.makesRows) };
  }

  private sourceMaker(): TileMaker<SourceSettings, Data> {
    const { renderer, document } = this;
    return {
      columnsPerTile: STRIP_COLUMNS,
      concurrency: LOADS_A_WORKER * this.services.workers.tiles.size,
      budgetBytes: renderer.budgetBytes,
      finestStandIn: FINEST_STAND_IN,
      draftFactor(samplesPerColumn, { size }) {
        // Samples are soon read, unless their cells are made before they count as loaded.
        if (!renderer.makesRows && !isWide({ size, samplesPerColumn })) return undefined;
        return samplesPerColumn >= SCATTERED_COLUMN ? 8 : 4;
      },
      // The default rule looks furthest.
      margin: ({ size }) => analysisMargin({ ...DEFAULT_ANALYSIS, size }),
      bytesOf: (resident) => renderer.bytesOf(resident),
      dispose: (resident) => renderer.unload?.(resident),
      make: (place, settings, signal) => {
        const { track, channel } = place;
        const [{ pane }] = this.views.filter(
          (view) => view.track === track && view.channel === channel,
        );
        const sound = document.shown.sound(widened(reachOf(place, settings.size), settings.size));
        return renderer.load(sound, { ...settings, ...place }, pane, { signal });
      },
    };
  }
}
