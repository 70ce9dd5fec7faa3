import type { Job } from '../../core/job';
import { remembered } from '../../core/memo';
import type { AnalysisSettings } from '../../transform/analysis';
import { KernelCache } from '../../transform/gpu/analysis-kernels';
import { Commands } from '../../transform/gpu/commands';
import { isSoftware } from '../../transform/gpu/device';
import { GpuStopwatch } from '../../transform/gpu/stopwatch';
import { GpuStrip, stageKeyOf } from '../../transform/gpu/strip';
import { GpuStripMaker } from '../../transform/gpu/strip-maker';
import { planOf, type Plan } from '../../transform/plan';
import type { SourceRequest } from '../../transform/strip-source';
import { workOf } from '../../transform/strip-work';
import { GpuPainter } from '../../view/gpu-painter';
import { Pace } from '../../view/pace';
import type { PaneLook, Resident, Scene } from '../../view/painter';
import type { Services } from '../services';
import type { PortableSound } from '../workers/portable-sound';
import { qualityOfOrder, stripFor, type Order, type Renderer } from './renderer';

type GpuResident = GpuStrip & Resident<GPUTexture>;

/** Of the 16.7 ms of a frame at 60 Hz. The rest is for drawing, and for the browser. */
const FRAME_MS = 12;
/** While the hand rests, a frame may take longer. Its next move waits this long at most. */
const REFINING_MS = 40;
/** Until a frame has been timed: about what a laptop's GPU should take, and what SwiftShader does. */
const FIRST_MS_PER_WORK = { hardware: 5e-8, software: 1e-5 };

/** What outlasts a document. */
class DeviceParts {
  readonly commands: Commands;
  readonly kernels: KernelCache;
  readonly stopwatch: GpuStopwatch;
  readonly pace: Pace;

  constructor(device: GPUDevice) {
    this.commands = new Commands(device);
    this.kernels = new KernelCache(device);
    this.stopwatch = new GpuStopwatch(this.commands);
    this.pace = new Pace(
      FIRST_MS_PER_WORK[isSoftware(device.adapterInfo) ? 'software' : 'hardware'],
    );
  }
}

const partsByDevice = new WeakMap<GPUDevice, DeviceParts>();

/** Computes and draws a frame in one command buffer, and never waits for the device. */
export class GpuRenderer implements Renderer<GpuResident> {
  readonly canvas: HTMLCanvasElement;
  readonly budgetBytes = 192 * 2 ** 20;
  readonly makesRows = false;
  private readonly parts: DeviceParts;
  private readonly maker: GpuStripMaker;
  private readonly painter: GpuPainter;
  /** When the device should have finished what it was given. */
  private idleAt = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private precompiled = '';

  constructor(
    private readonly device: GPUDevice,
    private readonly services: Services,
    private readonly redraw: () => void,
  ) {
    this.parts = remembered(partsByDevice, device, () => new DeviceParts(device));
    this.maker = new GpuStripMaker(this.parts.commands);
    this.painter = new GpuPainter(this.parts.commands);
    this.canvas = this.painter.canvas;
  }

  async load(
    sound: PortableSound,
    request: SourceRequest,
    _: PaneLook,
    job: Job,
  ): Promise<GpuStrip> {
    const source = await this.services.workers.tiles.run('source', { sound, request }, job);
    return new GpuStrip(this.device, source);
  }

  bytesOf({ bytes }: GpuResident): number {
    return bytes;
  }

  unload(resident: GpuResident): void {
    resident.destroy();
  }

  draw(scene: Scene<GpuResident>, orders: readonly Order<GpuResident>[]): void {
    const { pace, commands } = this.parts;
    const outdated = orders.filter((order) => qualityOfOrder(order) === 'outdated');
    const drafts = orders.filter((order) => qualityOfOrder(order) === 'draft');
    if (outdated.length > 0)
      this.make(
        outdated,
        pace.strideWithin(FRAME_MS, (stride) => workLeft(outdated, stride)),
      );
    else if (drafts.length > 0) this.refine(drafts);
    const qualities = orders.map(qualityOfOrder);
    if (qualities.includes('draft')) this.redrawWhenIdle();
    else if (qualities.includes('exact')) this.precompile(scene.panes[0].settings);
    this.painter.paint(scene);
    commands.submit();
    this.maker.keepOnly(new Set(orders.map(({ resident }) => resident)));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.maker.keepOnly(new Set());
  }

  private refine(drafts: readonly Order<GpuResident>[]): void {
    if (performance.now() < this.idleAt) return;
    this.make(
      this.parts.pace.firstWithin(REFINING_MS, drafts, (order) => workLeft([order], 1)),
      1,
    );
  }

  private redrawWhenIdle(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.redraw, this.idleAt - performance.now());
  }

  /** Makes all of the orders, or while a kernel is being compiled none, so that λ is never mixed. */
  private make(orders: readonly Order<GpuResident>[], stride: number): void {
    const { kernels, stopwatch, pace } = this.parts;
    const strips = orders.map((order) => stripFor(order, stride));
    const ready = strips.flatMap(({ plan }) => kernels.ready(plan) ?? []);
    if (ready.length < strips.length) return this.compile(strips.map(({ plan }) => plan));
    const work = workLeft(orders, stride);
    const timed = stopwatch.time(() =>
      orders.forEach(({ resident, key }, index) => {
        this.maker.make(resident, strips[index], ready[index]);
        resident.made = { key, strip: strips[index], cells: resident.texture };
      }),
    );
    void timed.then((ms) => ms !== undefined && pace.record(work, ms));
    this.idleAt = performance.now() + pace.msFor(work);
  }

  /** The kernels that a drag of λ or a zoom will need. */
  private precompile(settings: AnalysisSettings): void {
    const { size, coupling } = settings;
    const key = JSON.stringify({ ...settings, coupling: 'rule' in coupling && coupling.rule });
    if (key === this.precompiled) return;
    this.precompiled = key;
    const couplings = [coupling, { kind: 'fixed', lambda: 0.9 } as const];
    this.compile(
      [1, size / 8, size].flatMap((samplesPerColumn) =>
        couplings.map((coupling) => planOf({ ...settings, coupling, samplesPerColumn })),
      ),
    );
  }

  private compile(plans: readonly Plan[]): void {
    Promise.all([...new Set(plans)].map((plan) => this.parts.kernels.compile(plan))).then(
      this.redraw,
      (error: unknown) => this.services.engine.fail(error),
    );
  }
}

function workLeft(orders: readonly Order<GpuResident>[], stride: number): number {
  return orders.reduce((total, order) => {
    const { request, stage } = order.resident;
    const strip = stripFor(order, stride);
    return total + workOf(request, strip, stage?.key === stageKeyOf(strip) ? 'spectra' : undefined);
  }, 0);
}
