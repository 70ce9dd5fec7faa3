import { effect, signal } from '@preact/signals-core';
import { clamp } from '../core/numbers';
import { widened } from '../core/span';
import { analysisMargin } from '../transform/settings';
import { rowEdges, yToHz } from '../view/frequency-axis';
import { canvasLanes, lanesOf } from '../view/lanes';
import { columnsAt } from '../view/painter';
import type { ProbedPixel, Reading } from '../view/reading';
import { columnLengthFor } from '../view/tiles';
import { inCanvasPixels } from '../view/time-axis';
import { afterPause } from './after-pause';
import type { Workspace } from './workspace';

export interface Pointer {
  readonly channel: number;
  readonly sample: number;
  /** Absent over the waveform, like `point`. */
  readonly hz?: number;
  /** In CSS pixels from the corner of a spectrogram that is `height` tall. */
  readonly point?: { readonly x: number; readonly y: number; readonly height: number };
}

/** How far above and below the pointer a peak is looked for: about as well as a hand can aim. */
const PEAK_REACH_PIXELS = 5;
/** Waiting for the pointer to slow down keeps the probe out of the way of tiles and strokes. */
const DELAY_MS = 40;

/** What lies under the pointer. It is measured apart from the picture, which stays on the GPU. */
export class Probe {
  readonly pointer = signal<Pointer | undefined>(undefined);
  readonly reading = signal<Reading | undefined>(undefined);

  constructor(workspace: Workspace) {
    effect(() => {
      void workspace.document.shape;
      this.pointer.value = undefined;
    });
    effect(() => {
      const pixel = pixelUnder(this.pointer.value, workspace);
      if (!pixel) {
        this.reading.value = undefined;
        return;
      }
      const { document, workers } = workspace;
      const { startSample, samplesPerColumn, columns } = pixel.request;
      const span = { startSample, endSample: startSample + columns * samplesPerColumn };
      void document.shown.stages.value;
      return afterPause(DELAY_MS, async (isLatest) => {
        const sound = document.shown.sound(widened(span, analysisMargin(pixel.request)));
        // A file that cannot be read is reported by the picture, so a blank readout is enough here.
        const reading = await workers.waveform
          .run('probe', { sound, pixel })
          .catch(() => undefined);
        if (isLatest()) this.reading.value = reading;
      });
    });
  }
}

function pixelUnder(pointer: Pointer | undefined, workspace: Workspace): ProbedPixel | undefined {
  if (!pointer?.point || pointer.hz === undefined) return undefined;
  const { channel, sample, hz, point } = pointer;
  const { document, display } = workspace;
  const { viewport, shape } = document;
  const [channels, axis] = [viewport.channels.value, viewport.frequency.value];
  const index = channels.indexOf(channel);
  if (index < 0) return undefined;

  const time = inCanvasPixels(viewport.time.value, devicePixelRatio);
  const x = Math.floor(point.x * devicePixelRatio);
  const samplesPerColumn = columnLengthFor(time.samplesPerPixel);
  const [first, last] = columnsAt({ startSample: 0, samplesPerColumn, columns: Infinity }, time, x);
  const isStft = display.split.value && x + 0.5 >= display.splitAt.value * time.width;
  const settings = isStft ? display.stft.value : display.drawn.value;
  const run = {
    startSample: first * samplesPerColumn,
    samplesPerColumn,
    columns: last - first + 1,
  };

  const rows = canvasLanes(channels, point.height, devicePixelRatio)[index];
  const row = clamp(Math.floor(point.y * devicePixelRatio) - rows.top, 0, rows.height - 1);
  const edges = rowEdges(axis, rows.height, shape.sampleRate).slice(row, row + 2);
  const lane = lanesOf(channels, point.height)[index];
  const [lowHz, highHz] = [PEAK_REACH_PIXELS, -PEAK_REACH_PIXELS].map((reach) =>
    yToHz(axis, point.y - lane.top + reach, lane.height),
  );
  return { request: { ...settings, ...run, channel }, edges, sample, hz, near: { lowHz, highHz } };
}
