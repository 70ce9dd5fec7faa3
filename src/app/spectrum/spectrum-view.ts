import { computed, effect, signal } from '@preact/signals-core';
import { isCancellation, messageOf } from '../../core/errors';
import { widened } from '../../core/span';
import { TaskWorker } from '../../core/worker-pool';
import { frameSizeNear } from '../../dsp/windows';
import type { SpectrumRequest } from '../../levels/spectrum';
import type { Editor } from '../editor';
import { spanOfRegion } from '../../edit/region-span';
import { linked } from '../workers/link';
import type { Spectra, SpectrumTasks } from './spectrum.worker';

/** The length of a frame, in seconds. */
export const DETAILS = { coarse: 0.02, usual: 0.2, fine: 1.4 } as const;

/** The spectrum of the selection, or of the sound round the playhead. */
export class SpectrumView {
  readonly detail = signal<keyof typeof DETAILS>('usual');
  readonly spectra = signal<Spectra | undefined>(undefined);
  readonly problem = signal<string | undefined>(undefined);
  readonly isMeasuring = signal(false);

  readonly request = computed((): SpectrumRequest => {
    const { document, selecting, player } = this.editor;
    const size = frameSizeNear(DETAILS[this.detail.value], document.shape.sampleRate);
    const selected = spanOfRegion(selecting.region.value, document.shape);
    const at = selected ? 0 : player.position.value;
    // Near an end the frame slides inward, so that levels stay true.
    const centre = Math.max(size / 2, Math.min(at, document.shape.frameCount - size / 2));
    const span = selected ?? widened({ startSample: centre, endSample: centre }, size / 2);
    return { span, size, channels: document.editedChannels.value };
  });

  private readonly worker = new TaskWorker<SpectrumTasks>(() =>
    linked(new Worker(new URL('./spectrum.worker.ts', import.meta.url), { type: 'module' })),
  );
  private next?: () => Promise<Spectra>;

  constructor(private readonly editor: Editor) {}

  /** Keeps `spectra` up to date. Returns a function that stops. */
  follow(): () => void {
    return effect(() => {
      const { shown, sounds } = this.editor.document;
      const [request, edited, original] = [
        this.request.value,
        shown.edited.value,
        shown.original.value,
      ];
      const { span } = request;
      this.next = () =>
        this.worker.run('measure', {
          request,
          edited: sounds.portable(edited, span),
          original: original === edited ? undefined : sounds.portable(original, span),
        });
      if (!this.isMeasuring.peek()) void this.measure();
    });
  }

  /** One at a time, and only the latest that was asked for, so that it keeps up with playback. */
  private async measure(): Promise<void> {
    this.isMeasuring.value = true;
    for (let work = this.next; work; work = this.next) {
      this.next = undefined;
      try {
        this.spectra.value = await work();
        this.problem.value = undefined;
      } catch (error) {
        if (!isCancellation(error)) this.problem.value = messageOf(error);
      }
    }
    this.isMeasuring.value = false;
  }
}
