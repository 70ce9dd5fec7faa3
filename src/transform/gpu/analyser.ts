import type { Recording } from '../../audio/recording';
import { stepOf, type Job } from '../../core/job';
import {
  blankSpectrogram,
  type Analyser,
  type AnalysisRequest,
  type Spectrogram,
} from '../analysis';
import { frameReader } from '../frames';
import { planOf } from '../plan';
import { checkRequest } from '../settings';
import { stripsOf } from '../strips';
import { HARDWARE_TUNING, KernelCache, SOFTWARE_TUNING, type Tuning } from './analysis-kernels';
import { BufferPool } from './buffer-pool';
import { CellTextures, readCells } from './cell-textures';
import { isSoftware } from './device';
import { StripMaker } from './strip-maker';

/** A strip's columns times the frame size. It keeps each dispatch short and each buffer small. */
const STRIP_SAMPLES = 2 ** 20;
const READ_BACK_COLUMNS = 512;

/** The analysis in compute shaders, within WebGPU's default limits. Requests may overlap. */
export class GpuAnalyser implements Analyser {
  private readonly cache: KernelCache;
  private readonly pool: BufferPool;
  private readonly textures: CellTextures;

  constructor(
    private readonly device: GPUDevice,
    tuning: Tuning = isSoftware(device.adapterInfo) ? SOFTWARE_TUNING : HARDWARE_TUNING,
  ) {
    this.cache = new KernelCache(device, tuning);
    this.pool = new BufferPool(device);
    this.textures = new CellTextures(device);
  }

  /** The picture as cell-textures.ts lays it out. Nothing is read back. */
  async analyseToTexture(
    recording: Recording,
    request: AnalysisRequest,
    job: Job = {},
  ): Promise<GPUTexture> {
    checkRequest(request);
    const plan = planOf(request);
    const kernels = await this.cache.kernelsFor(plan);
    const stripColumns = Math.min(request.columns, STRIP_SAMPLES / plan.size);
    const strips = [...stripsOf(recording, request, plan, stripColumns)];
    const isFilled = strips.reduce((sum, { columns }) => sum + columns, 0) === request.columns;
    const texture = isFilled ? this.textures.take(request) : this.textures.silent(request);
    const reader = frameReader(recording, request, plan, job);
    const maker = new StripMaker(this.device, this.pool, kernels, plan, reader, stripColumns);
    try {
      for (const strip of strips) await maker.make(strip, texture);
      return texture;
    } catch (error) {
      this.recycle(texture);
      throw error;
    } finally {
      maker.release();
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
      await readCells(this.device, texture, result, first).finally(() => this.recycle(texture));
    }
    return result;
  }

  /** Takes back a texture that `analyseToTexture` gave. Work that was submitted can still read it. */
  recycle(texture: GPUTexture): void {
    this.textures.giveBack(texture);
  }
}
