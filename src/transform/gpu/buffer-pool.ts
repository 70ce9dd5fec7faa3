import { nextPowerOfTwo } from '../../core/numbers';

const LEAST_BYTES = 1024;

/**
 * Scratch buffers, kept because a new one must be cleared. The queue runs in order, so a buffer can
 * be given back as soon as the work that uses it is submitted.
 */
export class BufferPool {
  private readonly idle: GPUBuffer[] = [];

  constructor(private readonly device: GPUDevice) {}

  /** At least so many bytes, whose content is left from earlier use. */
  take(bytes: number): GPUBuffer {
    const size = nextPowerOfTwo(Math.max(LEAST_BYTES, bytes));
    const index = this.idle.findLastIndex((buffer) => buffer.size === size);
    if (index >= 0) return this.idle.splice(index, 1)[0];
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    return this.device.createBuffer({ size, usage });
  }

  holding(data: ArrayBufferView): GPUBuffer {
    const buffer = this.take(data.byteLength);
    this.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
    return buffer;
  }

  giveBack(...buffers: GPUBuffer[]): void {
    this.idle.push(...buffers);
  }
}
