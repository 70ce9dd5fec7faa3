import { computed, effect, signal } from '@preact/signals-core';
import { differenceOf } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { checkJsonSize } from '../../core/json';
import { formatTime } from '../../core/quantities';
import { overlaps, widened } from '../../core/span';
import { counted } from '../../core/words';
import { burstOf, type Defect } from '../../restore/defect';
import {
  parseTemplate,
  serialiseTemplate,
  TEMPLATE_FILE,
  type DefectTemplate,
} from '../../restore/matching/template';
import type { Method } from '../../restore/methods';
import { repairOperation } from '../../restore/operation';
import { audacityLabels, eventsCsv, reported } from '../../restore/report';
import { TaskHandle } from '../activity';
import { afterPause } from '../after-pause';
import { perDocument } from '../document';
import { download, pickFile } from '../download';
import type { Editor } from '../editor';
import { TaskWorker } from '../../core/worker-pool';
import { linked } from '../workers/link';
import type { RepairTasks } from './repair.worker';
import { withRepairsSwitched } from './repairs-made';
import { Review } from './review';
import { shelveTemplate } from './template-shelf';

export type Hearing = 'before' | 'after' | 'removed';

const SEEN_SECONDS = 0.04;
const HEARD_SECONDS = 0.6;
/** Of a recording's name, in that of a template. */
const LONGEST_STEM = 60;

const reviewOf = perDocument((document) => new Review(document));

/** What the Repair panel does to the open document. */
export class Repairing {
  readonly method = signal<Method>('burin');
  readonly isBusy = signal(false);

  private readonly worker = new TaskWorker<RepairTasks>(
    () => linked(new Worker(new URL('./repair.worker.ts', import.meta.url), { type: 'module' })),
    { endsWhenIdle: true },
  );

  private readonly finding = new TaskHandle();
  private unrepairableShown = 0;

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
    effect(() => {
      if (editor.panel.value !== 'repair' || !this.review.awaitsSearch.value) return undefined;
      // A project's edits are queued just after its review is read.
      return afterPause(0, () => {
        this.method.value = this.review.method.value;
        return this.find();
      });
    });
  }

  get review(): Review {
    return reviewOf(this.editor.document);
  }

  async find(): Promise<void> {
    const { review } = this;
    const { document, activity } = this.editor;
    const method = this.method.value;
    const templates = method === 'burin' ? review.templates.value : [];
    review.awaitsSearch.value = false;
    await this.whileBusy(() =>
      activity.run(
        'Find clicks',
        async (job) => {
          await document.settled();
          const basis = document.history.peek();
          const detection = await this.worker.run(
            'detect',
            { sound: document.sound(), method, templates },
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

  /** Ticks or unticks events. For those that are repaired already, that switches the repair. */
  async tick(events: readonly Defect[], isTicked: boolean): Promise<void> {
    const { review } = this;
    const made = review.made.value;
    const found = events.filter((event) => !made.has(event));
    if (found.length > 0) review.decide(found, isTicked);
    const switched = events.filter((event) => made.get(event)?.isOn === !isTicked);
    if (switched.length === 0) return;
    const label = `Switch ${isTicked ? 'on' : 'off'} ${counted(switched.length, 'repair')}`;
    await this.editor.document.revise(label, (history, job) =>
      withRepairsSwitched(history, switched, isTicked, job),
    );
  }

  /** Takes a template from the selection, or else from the current event, and searches with it. */
  async findLike(): Promise<void> {
    const { document, activity, selecting } = this.editor;
    const span = selecting.bounds.value;
    const current = this.review.current.value;
    const template = await activity.run('Take a template', async (job) => {
      const channels = document.editedChannels.value;
      const defect = span
        ? await this.worker.run('defectWithin', { sound: document.sound(), span, channels }, job)
        : current;
      if (!defect) return undefined;
      if (this.review.statusOf(defect) === 'repaired')
        throw new InputError('This one is repaired. Untick it first, so that its shape shows.');
      const name = `${document.stem.slice(0, LONGEST_STEM)} ${formatTime(defect.startSample / document.shape.sampleRate)}`;
      const taken = await this.worker.run(
        'template',
        { sound: document.sound(), defect, name },
        job,
      );
      shelveTemplate(name, taken);
      return taken;
    });
    if (template && document === this.editor.document) await this.useTemplate(template, true);
  }

  async useTemplate(template: DefectTemplate, isUsed: boolean): Promise<void> {
    const others = this.review.templates.value.filter(({ name }) => name !== template.name);
    this.review.change({ templates: isUsed ? [...others, template] : others });
    this.method.value = 'burin';
    await this.find();
  }

  async deleteTemplate(template: DefectTemplate): Promise<void> {
    shelveTemplate(template.name);
    if (this.review.templates.value.some(({ name }) => name === template.name))
      await this.useTemplate(template, false);
  }

  exportTemplate(template: DefectTemplate): void {
    download(new Blob([serialiseTemplate(template)]), `${template.name.replaceAll(':', '-')}.json`);
  }

  async importTemplate(): Promise<void> {
    const file = await pickFile();
    if (!file) return;
    const template = await this.editor.activity.run('Open the template', async () => {
      checkJsonSize(file.size, TEMPLATE_FILE);
      const read = parseTemplate(new Uint8Array(await file.arrayBuffer()));
      shelveTemplate(read.name, read);
      return read;
    });
    if (template) await this.useTemplate(template, true);
  }

  /** Zooms to the next damage that cannot be repaired, and from the last to the first. */
  showUnrepairable(): void {
    const { viewport, shape } = this.editor.document;
    const all = this.review.search.value?.unrepairable ?? [];
    const damage = all.at(this.unrepairableShown++ % all.length);
    if (damage) viewport.zoomTo(widened(damage, SEEN_SECONDS * shape.sampleRate));
  }

  /** Makes an event the current one, and zooms to it. */
  goTo(event: Defect | undefined): void {
    if (!event) return;
    const { viewport, shape } = this.editor.document;
    this.review.choose(event);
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
        : [stage, document.sounds.stages.after(stage, repairOperation([{ ...event, off: false }]))];
    const [before, after] = stages.map((one) => document.sounds.recording(one));
    const sounds = { before, after, removed: differenceOf(before, after) };
    player.audition(sounds[hearing], { ...heard, startSample: Math.max(0, heard.startSample) });
  }

  exportEvents(format: 'csv' | 'labels'): void {
    const { review } = this;
    const { stem, shape } = this.editor.document;
    const events = review.marked.value.map((event) => reported(event, !review.isTicked(event)));
    if (format === 'csv')
      download(new Blob([eventsCsv(events, shape.sampleRate)]), `${stem} events.csv`);
    else download(new Blob([audacityLabels(events, shape.sampleRate)]), `${stem} labels.txt`);
  }

  private async whileBusy(work: () => Promise<unknown>): Promise<void> {
    this.isBusy.value = true;
    await work().finally(() => (this.isBusy.value = false));
  }
}
