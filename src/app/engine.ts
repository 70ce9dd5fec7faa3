import { computed, signal } from '@preact/signals-core';
import { messageOf } from '../core/errors';
import { requestGpu, type Gpu } from '../transform/gpu/device';
import type { Activity } from './activity';

export type EngineName = 'webgpu' | 'cpu';

/** A device that is lost again this soon is not worth another try. */
const STABLE_MS = 30_000;

/** Chooses between the WebGPU and the CPU engine, and copes with a lost device. */
export class Engine {
  /** The adapter that the browser offers, whether or not it is in use. */
  readonly gpu = signal<Gpu | undefined>(undefined);
  private readonly wanted = signal<EngineName>('cpu');
  private lostAt = -Infinity;

  /** The device in use, or undefined on the CPU engine. */
  readonly device = computed(() =>
    this.wanted.value === 'webgpu' ? this.gpu.value?.device : undefined,
  );
  readonly name = computed((): EngineName => (this.device.value ? 'webgpu' : 'cpu'));

  constructor(private readonly activity: Activity) {}

  /** Without a choice, WebGPU on a hardware adapter, as a software one is slower than the CPU engine. */
  async start(choice?: EngineName): Promise<void> {
    await this.connect();
    await this.choose(choice ?? (this.gpu.value?.isSoftware === false ? 'webgpu' : 'cpu'));
  }

  async choose(name: EngineName): Promise<void> {
    if (name === 'webgpu' && !this.gpu.value) await this.connect();
    this.wanted.value = name;
    if (this.name.value !== name) {
      this.activity.notify(
        'warning',
        'This browser offers no WebGPU adapter. The CPU engine is in use.',
      );
    }
  }

  /** Turns to the CPU engine, and says why. */
  fail(error: unknown): void {
    if (this.wanted.peek() === 'cpu') return;
    this.wanted.value = 'cpu';
    const [cause] = messageOf(error).split('\n');
    this.activity.notify('warning', `WebGPU failed (${cause}). The CPU engine took over.`);
  }

  private async connect(): Promise<void> {
    const gpu = await requestGpu().catch(() => undefined);
    this.gpu.value = gpu;
    void gpu?.device.lost.then(() => this.recoverFrom(gpu));
    gpu?.device.addEventListener('uncapturederror', ({ error }) => this.fail(error.message));
  }

  /** Edits live outside the GPU, so only the picture has to be made again. */
  private async recoverFrom(lost: Gpu): Promise<void> {
    if (this.gpu.value !== lost) return;
    this.gpu.value = undefined;
    if (this.wanted.value !== 'webgpu') return;
    if (performance.now() - this.lostAt > STABLE_MS) await this.connect();
    this.lostAt = performance.now();
    const outcome = this.device.value ? 'WebGPU was restarted' : 'The CPU engine took over';
    this.activity.notify('info', `The graphics device was lost. ${outcome}, with every edit kept.`);
  }
}
