import { isCancellation } from '../../core/errors';
import type { Job } from '../../core/job';
import type { TaskWorker } from '../../core/worker-pool';
import type { SourceRequest, StripSource } from '../../transform/strip-source';
import { workOf } from '../../transform/strip-work';
import type { Pace } from '../../view/pace';
import type { PaneLook, Resident } from '../../view/painter';
import type { PortableSound } from '../workers/portable-sound';
import type { ViewTasks } from '../workers/view.worker';
import { stripFor, type Order } from './renderer';

export interface CpuResident extends Resident<Int32Array>, StripSource {
  readonly id: number;
  readonly refiner: Refiner;
  /** Whether the worker has let go of its copy of the source. */
  isForgotten?: boolean;
}

type CpuOrder = Order<CpuResident>;

/** The workers together hold this much. It is the layers of a stereo screen of 10 s, with room over. */
const HELD_BYTES = 96 * 2 ** 20;
/** A large picture sharpens in steps of about this long. */
const BATCH_MS = 150;
const RETRY_MS = 1000;

/** Has one worker make its strips exact, in batches. */
export class Refiner {
  private wanted: readonly CpuOrder[] = [];
  private running?: { orders: readonly CpuOrder[]; controller: AbortController };
  private hasFailed = false;
  private readonly budgetBytes: number;

  constructor(
    private readonly worker: TaskWorker<ViewTasks>,
    workerCount: number,
    private readonly pace: Pace,
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {
    this.budgetBytes = HELD_BYTES / workerCount;
  }

  /** Reads a source, which the worker then holds, and makes its cells. */
  load(
    id: number,
    sound: PortableSound,
    request: SourceRequest,
    { settings, edges }: PaneLook,
    job: Job,
  ): ReturnType<ViewTasks['load']> {
    const { budgetBytes } = this;
    return this.worker.run(
      'load',
      { sound, request, order: { id, settings, edges }, budgetBytes },
      job,
    );
  }

  /** For a strip that will not be shown again. A worker that has failed holds nothing. */
  forget(id: number): void {
    this.worker.run('forget', id).catch(() => undefined);
  }

  /** These replace the orders before. A batch that holds none of them is cancelled. */
  want(orders: readonly CpuOrder[]): void {
    this.wanted = orders;
    if (this.running?.orders.some((order) => this.isWanted(order))) return;
    this.running?.controller.abort();
    this.running = undefined;
    if (orders.length > 0) void this.runBatch();
  }

  private isWanted({ resident, key }: CpuOrder): boolean {
    return this.wanted.some((order) => order.resident === resident && order.key === key);
  }

  private async runBatch(): Promise<void> {
    const orders = this.pace.firstWithin(BATCH_MS, this.wanted, (order) =>
      workOf(order.resident.request, stripFor(order)),
    );
    const controller = new AbortController();
    this.running = { orders, controller };
    const posted = orders.map(
      ({ resident: { id, request, values, isForgotten }, settings, edges }) => ({
        ...{ id, settings, edges },
        source: isForgotten ? { request, values } : undefined,
      }),
    );
    try {
      const input = { orders: posted, budgetBytes: this.budgetBytes };
      const results = await this.worker.run('rows', input, { signal: controller.signal });
      orders.forEach((order, index) => this.accept(order, results[index]));
      this.hasFailed = false;
      this.onChange();
    } catch (error) {
      if (controller.signal.aborted) return;
      if (!this.hasFailed && !isCancellation(error)) this.onError(error);
      this.hasFailed = true;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    if (controller.signal.aborted) return;
    this.running = undefined;
    this.want(this.wanted);
  }

  private accept(order: CpuOrder, cells: Int32Array | undefined): void {
    const { resident, key } = order;
    resident.isForgotten = !cells;
    if (!cells || !this.isWanted(order)) return;
    resident.made = { key, strip: stripFor(order), cells };
    this.wanted = this.wanted.filter((other) => other.resident !== resident);
  }
}
