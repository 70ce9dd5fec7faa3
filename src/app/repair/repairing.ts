import { computed, effect, signal } from '@preact/signals-core';
import { copyOverlap, shapeOf, type Patch, type Recording } from '../../audio/recording';
import { overlaps, widened } from '../../core/span';
import { burstOf, type Defect } from '../../restore/defect';
import type { Method } from '../../restore/methods';
import { audacityLabels, eventsCsv, reported } from '../../restore/report';
import { download } from '../download';
import type { Editor } from '../editor';
import { TaskWorker } from '../../core/worker-pool';
import { linked } from '../workers/link';
import type { RepairTasks } from './repair.worker';
import { Review } from './review';

export type Hearing = 'before' | 'after' | 'removed';

const FIND_LABEL = 'Find clicks';
const SEEN_SECONDS = 0.04;
const HEARD_SECONDS = 0.6;

function withPatch(recording: Recording, patch: Patch): Recording {
  return {
    ...shapeOf(recording),
    async read(channel, startSample, length) {
      const samples = await recording.read(channel, startSample, length);
      if (channel === patch.channel)
        copyOverlap(patch.samples, patch.startSample, samples, startSample);
      return samples;
    },
  };
}

function difference(a: Recording, b: Recording): Recording {
  return {
    ...shapeOf(a),
    async read(...where) {
      const [whole, part] = await Promise.all([a.read(...where), b.read(...where)]);
      return whole.map((value, n) => value - part[n]);
    },
  };
}

/** What the Repair panel does to the open document. */
export class Repairing {
  readonly method = signal<Method>('burin');
  readonly isBusy = signal(false);

  private readonly worker = new TaskWorker<RepairTasks>(() =>
    linked(new Worker(new URL('./repair.worker.ts', import.meta.url), { type: 'module' })),
  );

  private readonly reviewOfDocument = computed(() => {
    const { history, editedChannels } = this.editor.document;
    return new Review(editedChannels, () => {
      const { entries, position } = history.value;
      return entries
        .slice(0, position)
        .flatMap(({ enabled, operation }) => (enabled ? [operation] : []));
    });
  });

  /** The events to repair that lie in the selection's stretch of time. */
  readonly selected = computed((): readonly Defect[] => {
    const span = this.editor.selecting.bounds.value;
    return span ? this.review.toRepair.value.filter((event) => overlaps(burstOf(event), span)) : [];
  });

  constructor(private readonly editor: Editor) {
    effect(() => {
      void editor.document;
      editor.activity.cancel(FIND_LABEL);
    });
  }

  get review(): Review {
    return this.reviewOfDocument.value;
  }

  async find(): Promise<void> {
    const { review } = this;
    const { document, activity } = this.editor;
    const method = this.method.value;
    await this.whileBusy(() =>
      activity.run(FIND_LABEL, async (job) => {
        await document.settled();
        const basis = review.operations();
        const detection = await this.worker.run('detect', { sound: document.sound(), method }, job);
        review.show({ ...detection, method, basis });
      }),
    );
  }

  async repair(events: readonly Defect[]): Promise<void> {
    await this.whileBusy(() => this.editor.apply({ kind: 'repair', events }));
  }

  /** Makes an event the current one, and zooms to it. */
  goTo(event: Defect | undefined): void {
    if (!event) return;
    const { viewport, file } = this.editor.document;
    this.review.current.value = event;
    // A view as wide as a pulse follows the playhead, so it holds all that will be heard.
    const seconds = event.kind === 'pulse' ? HEARD_SECONDS : SEEN_SECONDS;
    viewport.zoomTo(widened(event, seconds * file.sampleRate));
    if (viewport.soleChannel.value !== undefined) viewport.soleChannel.value = event.channel;
  }

  step(direction: 1 | -1): void {
    const { startSample, samplesPerPixel, width } = this.editor.document.viewport.time.value;
    const edge = direction > 0 ? startSample : startSample + samplesPerPixel * width;
    this.goTo(this.review.neighbour(direction, edge));
  }

  /** Plays the sound round an event. One that is not yet repaired is repaired just for this. */
  async hear(event: Defect, hearing: Hearing): Promise<void> {
    const { document, activity, player } = this.editor;
    const heard = widened(event, Math.round(HEARD_SECONDS * document.file.sampleRate));
    const isRepaired = this.review.statusOf(event) === 'repaired';
    const before = isRepaired ? document.original : document.edited;
    let after = document.edited;
    if (!isRepaired && hearing !== 'before') {
      const input = { sound: document.sound(heard), event };
      const patch = await activity.run('Try the repair', (job) =>
        this.worker.run('preview', input, job),
      );
      if (!patch || this.editor.document !== document) return;
      after = withPatch(before, patch);
    }
    const sounds = { before, after, removed: difference(before, after) };
    player.audition(sounds[hearing], { ...heard, startSample: Math.max(0, heard.startSample) });
  }

  exportEvents(format: 'csv' | 'labels'): void {
    const { review } = this;
    const { stem, file } = this.editor.document;
    const events = review.marked.value.map((event) =>
      reported(event, ['doubtful', 'rejected'].includes(review.statusOf(event))),
    );
    if (format === 'csv')
      download(new Blob([eventsCsv(events, file.sampleRate)]), `${stem} events.csv`);
    else download(new Blob([audacityLabels(events, file.sampleRate)]), `${stem} labels.txt`);
  }

  private async whileBusy(work: () => Promise<unknown>): Promise<void> {
    this.isBusy.value = true;
    await work().finally(() => (this.isBusy.value = false));
  }
}
