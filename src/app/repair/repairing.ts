import { computed, effect, signal } from '@preact/signals-core';
import { differenceOf } from '../../audio/recording';
import { overlaps, widened } from '../../core/span';
import { burstOf, type Defect } from '../../restore/defect';
import type { Method } from '../../restore/methods';
import { repairOperation } from '../../restore/operation';
import { audacityLabels, eventsCsv, reported } from '../../restore/report';
import { TaskHandle } from '../activity';
import { perDocument } from '../document';
import { download } from '../download';
import type { Editor } from '../editor';
import { TaskWorker } from '../../core/worker-pool';
import { linked } from '../workers/link';
import type { RepairTasks } from './repair.worker';
import { Review } from './review';

export type Hearing = 'before' | 'after' | 'removed';

const SEEN_SECONDS = 0.04;
const HEARD_SECONDS = 0.6;

const reviewOf = perDocument(({ editedChannels, history }) => new Review(editedChannels, history));

/** What the Repair panel does to the open document. */
export class Repairing {
  readonly method = signal<Method>('burin');
  readonly isBusy = signal(false);

  private readonly worker = new TaskWorker<RepairTasks>(
    () => linked(new Worker(new URL('./repair.worker.ts', import.meta.url), { type: 'module' })),
    { endsWhenIdle: true },
  );

  private readonly finding = new TaskHandle();

  /** The events to repair that lie in the selection's stretch of time. */
  readonly selected = computed((): readonly Defect[] => {
    const span = this.editor.selecting.bounds.value;
    return span ? this.review.toRepair.value.filter((event) => overlaps(burstOf(event), span)) : [];
  });

  constructor(private readonly editor: Editor) {
    effect(() => {
      void editor.document;
      this.finding.cancel();
    });
  }

  get review(): Review {
    return reviewOf(this.editor.document);
  }

  async find(): Promise<void> {
    const { review } = this;
    const { document, activity } = this.editor;
    const method = this.method.value;
    await this.whileBusy(() =>
      activity.run(
        'Find clicks',
        async (job) => {
          await document.settled();
          const basis = document.history.peek();
          const detection = await this.worker.run(
            'detect',
            { sound: document.sound(), method },
            job,
          );
          review.show({ ...detection, method, basis });
        },
        this.finding,
      ),
    );
  }

  async repair(events: readonly Defect[]): Promise<void> {
    await this.whileBusy(() => this.editor.apply(repairOperation(events)));
  }

  /** Makes an event the current one, and zooms to it. */
  goTo(event: Defect | undefined): void {
    if (!event) return;
    const { viewport, shape } = this.editor.document;
    this.review.current.value = event;
    // A view as wide as a pulse follows the playhead, so it holds all that will be heard.
    const seconds = event.kind === 'pulse' ? HEARD_SECONDS : SEEN_SECONDS;
    viewport.zoomTo(widened(event, seconds * shape.sampleRate));
    if (viewport.soleChannel.value !== undefined) viewport.soleChannel.value = event.channel;
  }

  step(direction: 1 | -1): void {
    const { startSample, samplesPerPixel, width } = this.editor.document.viewport.time.value;
    const edge = direction > 0 ? startSample : startSample + samplesPerPixel * width;
    this.goTo(this.review.neighbour(direction, edge));
  }

  /** Plays the sound round an event. One that is not yet repaired is repaired just for this. */
  hear(event: Defect, hearing: Hearing): void {
    const { document, player } = this.editor;
    const { stage, originalStage } = document.history.peek();
    const heard = widened(event, Math.round(HEARD_SECONDS * document.shape.sampleRate));
    const stages =
      this.review.statusOf(event) === 'repaired'
        ? [originalStage, stage]
        : [stage, document.sounds.stages.after(stage, repairOperation([event]))];
    const [before, after] = stages.map((one) => document.sounds.recording(one));
    const sounds = { before, after, removed: differenceOf(before, after) };
    player.audition(sounds[hearing], { ...heard, startSample: Math.max(0, heard.startSample) });
  }

  exportEvents(format: 'csv' | 'labels'): void {
    const { review } = this;
    const { stem, shape } = this.editor.document;
    const events = review.marked.value.map((event) =>
      reported(event, ['doubtful', 'rejected'].includes(review.statusOf(event))),
    );
    if (format === 'csv')
      download(new Blob([eventsCsv(events, shape.sampleRate)]), `${stem} events.csv`);
    else download(new Blob([audacityLabels(events, shape.sampleRate)]), `${stem} labels.txt`);
  }

  private async whileBusy(work: () => Promise<unknown>): Promise<void> {
    this.isBusy.value = true;
    await work().finally(() => (this.isBusy.value = false));
  }
}
