import type { Recording } from '../../audio/recording';
import { LimitError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import {
  blankSpectrogram,
  TEXTURE_ROWS,
  type AnalysisRequest,
  type Spectrogram,
  type TextureAnalyser,
} from '../analysis';
import { frameReader } from '../frames';
import { planOf } from '../plan';
import { checkRequest } from '../settings';
import { stripsOf } from '../strips';
import { HARDWARE_TUNING, KernelCache, SOFTWARE_TUNING, type Tuning } from './analysis-kernels';
import { BufferPool } from './buffer-pool';
import { download } from './buffers';
import { isSoftware } from './device';
import { GpuPainter } from './painter';

/** A strip's columns times the frame size. It keeps each dispatch short and each buffer small. */
const STRIP_SAMPLES = 2 ** 20;
const READ_BACK_COLUMNS = 512;
const CELL_BYTES = 8;
const ROW_ALIGNMENT = 256;

/** The analysis in compute shaders, within WebGPU's default limits. Requests may overlap. */
export class GpuAnalyser implements TextureAnalyser {
  private readonly cache: KernelCache;
  private readonly pool: BufferPool;

  constructor(
    private readonly device: GPUDevice,
    tuning: Tuning = isSoftware(device.adapterInfo) ? SOFTWARE_TUNING : HARDWARE_TUNING,
  ) {
    this.cache = new KernelCache(device, tuning);
    this.pool = new BufferPool(device);
  }

  async analyseToTexture(
    recording: Recording,
    request: AnalysisRequest,
    job: Job = {},
  ): Promise<GPUTexture> {
    checkRequest(request);
    const plan = planOf(request);
    const kernels = await this.cache.kernelsFor(plan);
    const texture = this.textureFor(request);
    const stripColumns = Math.min(request.columns, STRIP_SAMPLES / plan.size);
    const reader = frameReader(recording, request, plan, job);
    const painter = new GpuPainter(this.device, this.pool, kernels, plan, reader, stripColumns);
    try {
      for (const strip of stripsOf(recording, request, plan, stripColumns))
        await painter.paint(strip, texture, request.columns);
      return texture;
    } catch (error) {
      texture.destroy();
      throw error;
    } finally {
      painter.release();
    }
  }

  async analyse(
    recording: Recording,
    request: AnalysisRequest,
    job: Job = {},
  ): Promise<Spectrogram> {
    checkRequest(request);
    const result = blankSpectrogram(request);
    for (let first = 0; first < request.columns; first += READ_BACK_COLUMNS) {
      const columns = Math.min(READ_BACK_COLUMNS, request.columns - first);
      const startSample = request.startSample + first * request.samplesPerColumn;
      const step = stepOf(job, first / request.columns, (first + columns) / request.columns);
      const texture = await this.analyseToTexture(
        recording,
        { ...request, startSample, columns },
        step,
      );
      await this.readBack(texture, result, first, columns).finally(() => texture.destroy());
    }
    return result;
  }

  private textureFor({ size, columns }: AnalysisRequest): GPUTexture {
    const bins = size / 2 + 1;
    const folds = Math.ceil(bins / TEXTURE_ROWS);
    const most = Math.floor(this.device.limits.maxTextureDimension2D / folds);
    if (columns > most)
      throw new LimitError(`A texture holds at most ${most} columns, not ${columns}.`);
    return this.device.createTexture({
      size: [columns * folds, Math.min(bins, TEXTURE_ROWS)],
      format: 'rg32float',
      usage:
        GPUTextureUsage.STORAGE_BINDING |
        GPUTextureUsage.TEXTURE_BINDING |
        GPUTextureUsage.COPY_SRC,
    });
  }

  private async readBack(
    texture: GPUTexture,
    { bins, magnitudes, lambdas }: Spectrogram,
    first: number,
    columns: number,
  ): Promise<void> {
    const { width, height } = texture;
    const bytesPerRow = ROW_ALIGNMENT * Math.ceil((width * CELL_BYTES) / ROW_ALIGNMENT);
    const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
    const buffer = this.device.createBuffer({ size: bytesPerRow * height, usage });
    const encoder = this.device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
    this.device.queue.submit([encoder.finish()]);
    const cells = new Float32Array(
      await download(this.device, buffer).finally(() => buffer.destroy()),
    );
    for (let bin = 0; bin < bins; bin++) {
      const row =
        ((bin % TEXTURE_ROWS) * bytesPerRow) / CELL_BYTES +
        columns * Math.floor(bin / TEXTURE_ROWS);
      for (let column = 0; column < columns; column++) {
        const cell = (first + column) * bins + bin;
        magnitudes[cell] = cells[2 * (row + column)];
        if (lambdas) lambdas[cell] = Math.round(255 * cells[2 * (row + column) + 1]);
      }
    }
  }
}
