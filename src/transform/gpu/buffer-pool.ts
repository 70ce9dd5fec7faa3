/** Sizes are rounded up to this, so that few kinds of buffer serve all strips. */
const GRAIN_BYTES = 2 ** 18;
/** About twice the scratch that one strip takes at the largest frame size. */
const MAX_IDLE_BYTES = 2 ** 26;

/**
 * Storage buffers, kept because a new one must be cleared. Commands run in order, so a buffer can
 * be given back as soon as those that use it are recorded.
 */
export class BufferPool {
  private readonly idle: GPUBuffer[] = [];

  constructor(private readonly device: GPUDevice) {}

  /** At least so many bytes, whose content is left from earlier use. */
  take(bytes: number): GPUBuffer {
    const size = GRAIN_BYTES * Math.ceil(bytes / GRAIN_BYTES);
    const index = this.idle.findLastIndex((buffer) => buffer.size === size);
    if (index >= 0) return this.idle.splice(index, 1)[0];
    return this.device.createBuffer({ size, usage: GPUBufferUsage.STORAGE });
  }

  giveBack(...buffers: GPUBuffer[]): void {
    this.idle.push(...buffers);
  }

  /** Frees the buffers that have been idle longest. Their commands must have been submitted. */
  trim(maxBytes: number = MAX_IDLE_BYTES): void {
    let bytes = this.idle.reduce((total, { size }) => total + size, 0);
    while (bytes > maxBytes) {
      const [oldest] = this.idle.splice(0, 1);
      bytes -= oldest.size;
      oldest.destroy();
    }
  }
}
