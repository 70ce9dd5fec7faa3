import type { Commands } from './commands';

const STAMP_BYTES = 16;

/**
 * Times dispatches, with nothing waiting for the answer. It uses the device's own clock if it can,
 * because Firefox tells of finished work only every 100 ms.
 */
export class GpuStopwatch {
  private readonly clock?: { stamps: GPUQuerySet; resolved: GPUBuffer; mapped: GPUBuffer };
  private isRunning = false;

  constructor(private readonly commands: Commands) {
    const { device } = commands;
    if (!device.features.has('timestamp-query')) return;
    const { QUERY_RESOLVE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    this.clock = {
      stamps: device.createQuerySet({ type: 'timestamp', count: 2 }),
      resolved: device.createBuffer({ size: STAMP_BYTES, usage: QUERY_RESOLVE | COPY_SRC }),
      mapped: device.createBuffer({ size: STAMP_BYTES, usage: MAP_READ | COPY_DST }),
    };
  }

  /**
   * Calls `record`, whose dispatches must be submitted in this task. Gives their milliseconds, or
   * nothing while earlier ones are still being timed.
   */
  time(record: () => void): Promise<number | undefined> {
    const { clock, commands } = this;
    if (this.isRunning) {
      record();
      return Promise.resolve(undefined);
    }
    const writes = { beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
    commands.beginPass({ timestampWrites: clock && { querySet: clock.stamps, ...writes } });
    record();
    if (clock) {
      commands.encoder().resolveQuerySet(clock.stamps, 0, 2, clock.resolved, 0);
      commands.encoder().copyBufferToBuffer(clock.resolved, 0, clock.mapped, 0, STAMP_BYTES);
    }
    this.isRunning = true;
    // A lost device is dealt with where it was requested.
    return Promise.resolve()
      .then(() => this.read())
      .catch(() => undefined)
      .finally(() => (this.isRunning = false));
  }

  private async read(): Promise<number | undefined> {
    if (!this.clock) {
      const began = performance.now();
      await this.commands.device.queue.onSubmittedWorkDone();
      return performance.now() - began;
    }
    const { mapped } = this.clock;
    await mapped.mapAsync(GPUMapMode.READ);
    const [start, end] = new BigInt64Array(mapped.getMappedRange());
    mapped.unmap();
    // A device may reset its clock at any time.
    return end >= start ? Number(end - start) / 1e6 : undefined;
  }
}
