import { effect, signal } from '@preact/signals-core';
import { widened } from '../core/span';
import { analysisMargin } from '../transform/settings';
import { columnLengthFor } from '../view/tiles';
import { afterPause } from './after-pause';
import type { Workspace } from './workspace';
import type { Reading } from './workers/view.worker';

export interface Pointer {
  readonly channel: number;
  readonly sample: number;
  /** Absent over the waveform. */
  readonly hz?: number;
}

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
      const { channel, sample, hz } = this.pointer.value ?? {};
      if (channel === undefined || sample === undefined || hz === undefined) {
        this.reading.value = undefined;
        return;
      }
      const { document, display, workers } = workspace;
      const settings = display.analysis.value;
      const samplesPerColumn = columnLengthFor(document.viewport.time.value.samplesPerPixel);
      const startSample = sample - (sample % samplesPerColumn);
      const column = { startSample, endSample: startSample + samplesPerColumn };
      const request = { ...settings, channel, startSample, samplesPerColumn, columns: 1 };
      void document.shown.stages.value;
      return afterPause(DELAY_MS, async (isLatest) => {
        const sound = document.shown.sound(widened(column, analysisMargin(settings)));
        // A file that cannot be read is reported by the picture, so a blank readout is enough here.
        const reading = await workers.waveform
          .run('probe', { sound, request, sample, hz })
          .catch(() => undefined);
        if (isLatest()) this.reading.value = reading;
      });
    });
  }
}
