import type { Job } from '../../core/job';
import { remembered } from '../../core/memo';
import { KeptStage, stageToKeep } from '../../transform/cpu/kept-stage';
import { stripRows } from '../../transform/cpu/strip-rows';
import type { SourceRequest } from '../../transform/strip-source';
import { workOf } from '../../transform/strip-work';
import { stripOf } from '../../transform/strips';
import { CanvasPainter } from '../../view/canvas-painter';
import { Pace } from '../../view/pace';
import type { PaneLook, Scene } from '../../view/painter';
import type { Services } from '../services';
import type { PortableSound } from '../workers/portable-sound';
import { Refiner, type CpuResident } from './refiner';
import { cellsKey, qualityOfOrder, stripFor, type Order, type Renderer } from './renderer';

/** Of the 16.7 ms of a frame at 60 Hz. Painting takes about as long again. */
const DRAFT_MS = 5;
/** Changes that follow closer than this are a drag. */
const REST_MS = 40;

/** It starts from what a slow laptop should take. */
const pace = new Pace(2e-6);
let loadCount = 0;

/** Drafts a change on the page's own thread, in the frame that shows it. Workers make it exact. */
export class CpuRenderer implements Renderer<CpuResident> {
  private readonly painter = new CanvasPainter();
  readonly canvas = this.painter.canvas;
  readonly budgetBytes = 48 * 2 ** 20;
  readonly makesRows = true;
  private readonly refiners: Refiner[];
  private readonly draftStages = new Map<CpuResident, KeptStage>();
  /** Runs from a change until the hand has rested. */
  private restTimer?: ReturnType<typeof setTimeout>;

  constructor(
    { workers, activity }: Services,
    private readonly redraw: () => void,
  ) {
    const onError = (error: unknown): void => activity.report('Draw the picture', error);
    const { members, size } = workers.tiles;
    this.refiners = members.map((worker) => new Refiner(worker, size, pace, redraw, onError));
  }

  /** The strips are dealt to the workers in turn, and each stays with its own. */
  async load(
    sound: PortableSound,
    request: SourceRequest,
    look: PaneLook,
    job: Job,
  ): Promise<CpuResident> {
    const id = loadCount++;
    const refiner = this.refiners[id % this.refiners.length];
    const { values, cells } = await refiner.load(id, sound, request, look, job);
    const made = {
      key: cellsKey(request, look, true),
      strip: stripOf(request, look.settings),
      cells,
    };
    return { id, refiner, request, values, made };
  }

  bytesOf({ values, made }: CpuResident): number {
    return values.byteLength + (made?.cells.byteLength ?? 0);
  }

  unload({ id, refiner }: CpuResident): void {
    refiner.forget(id);
  }

  draw(scene: Scene<CpuResident>, orders: readonly Order<CpuResident>[]): void {
    const outdated = orders.filter((order) => qualityOfOrder(order) === 'outdated');
    const stride = pace.strideWithin(DRAFT_MS, (stride) => this.workLeft(outdated, stride));
    const unfinished = orders.filter((order) =>
      stride > 1 ? qualityOfOrder(order) !== 'exact' : qualityOfOrder(order) === 'draft',
    );
    // In a drag the workers would finish nothing, and take the cores from the drafts.
    const wanted = outdated.length > 0 && this.restTimer !== undefined ? [] : unfinished;
    for (const refiner of this.refiners)
      refiner.want(wanted.filter(({ resident }) => resident.refiner === refiner));
    if (outdated.length > 0) this.make(outdated, stride);
    this.painter.paint(scene);
    if (outdated.length > 0) this.redrawAtRest();
    const onScreen = new Set(orders.map(({ resident }) => resident));
    for (const resident of this.draftStages.keys())
      if (!onScreen.has(resident)) this.draftStages.delete(resident);
  }

  dispose(): void {
    clearTimeout(this.restTimer);
    for (const refiner of this.refiners) refiner.want([]);
  }

  private redrawAtRest(): void {
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => {
      this.restTimer = undefined;
      this.redraw();
    }, REST_MS);
  }

  private make(orders: readonly Order<CpuResident>[], stride: number): void {
    const [work, began] = [this.workLeft(orders, stride), performance.now()];
    for (const order of orders) {
      const { resident, key, edges } = order;
      const strip = stripFor(order, stride);
      const kept = remembered(this.draftStages, resident, () => new KeptStage());
      resident.made = { key, strip, cells: stripRows(resident, strip, edges, kept) };
    }
    pace.record(work, performance.now() - began);
  }

  private workLeft(orders: readonly Order<CpuResident>[], stride: number): number {
    return orders.reduce((total, order) => {
      const { resident } = order;
      const strip = stripFor(order, stride);
      const stage = stageToKeep(resident.request, strip);
      const isKept = this.draftStages.get(resident)?.key === stage?.key;
      return total + workOf(resident.request, strip, isKept ? stage?.name : undefined);
    }, 0);
  }
}
