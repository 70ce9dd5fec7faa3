import { range } from '../../core/numbers';
import type { FrameBatch, FrameReader } from '../frames';
import type { Plan } from '../plan';
import { bandWidth, surveyRoom, type ColumnRun, type Strip, type Survey } from '../strips';
import type { Kernels } from './analysis-kernels';
import type { BufferPool } from './buffer-pool';
import { bindInOrder } from './buffers';
import { planUniform } from './plan-uniform';

const WORD_BYTES = 4;
const COMPLEX_BYTES = 8;
const SPECTRUM_THREADS = 64;

/** Typed arrays are uploaded for one dispatch. */
type Resource = GPUBuffer | GPUTexture | Uint32Array | Float32Array;

/** Fills one request's texture, a strip at a time. Every dispatch is its own short submission. */
export class StripMaker {
  private readonly borrowed: GPUBuffer[] = [];
  private readonly spectraPerWindow: number;
  private readonly uniform: Float32Array;
  private readonly spectra: GPUBuffer;
  private readonly places: GPUBuffer;
  /** The cells of one layer, at one cell a band. */
  private readonly bandCells: number;
  private weights?: GPUBuffer;
  private lastBatchDone: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly device: GPUDevice,
    private readonly pool: BufferPool,
    private readonly kernels: Kernels,
    private readonly plan: Plan,
    private readonly batchesOf: FrameReader,
    stripColumns: number,
  ) {
    const { size, windows } = plan;
    const columns = (this.spectraPerWindow = surveyRoom(stripColumns));
    this.uniform = planUniform(plan, kernels.runWidth, columns);
    this.spectra = this.borrow(windows.length * columns * (size / 2 + 1) * COMPLEX_BYTES);
    this.places = this.borrow(columns * WORD_BYTES);
    this.bandCells = (columns * size) / 2 / bandWidth(size);
  }

  async make(strip: Strip, texture: GPUTexture): Promise<void> {
    const { survey, firstColumn, columns } = strip;
    const weights = survey ? [await this.weigh(survey, columns)] : [];
    const isInSurvey = survey?.step === 1;
    if (!isInSurvey) await this.makeSpectra(strip);
    const place = Uint32Array.of(firstColumn, isInSurvey ? survey.first : 0);
    this.runLayers(this.kernels.picture, [place, texture, ...weights], columns);
  }

  /** Work that was submitted still finishes. */
  release(): void {
    this.pool.giveBack(...this.borrowed);
  }

  private async weigh(survey: Survey, columns: number): Promise<GPUBuffer> {
    const { sparse } = this.kernels;
    if (!sparse) throw new Error('Only the sparse rule has a survey.');
    await this.makeSpectra(survey);
    const layers = this.plan.layers.length;
    const bytes = this.bandCells * layers * WORD_BYTES;
    const [sums, averages] = [this.pool.take(bytes), this.pool.take(bytes)];
    const weights = (this.weights ??= this.borrow(2 * bytes));
    const place = Float32Array.of(survey.radius, survey.first, survey.step);
    this.runLayers(sparse.measure, [sums], survey.columns);
    this.dispatch(sparse.average, [[this.uniform, place, sums, averages]], columns, layers);
    this.dispatch(sparse.weigh, [[this.uniform, averages, weights]], columns);
    this.pool.giveBack(sums, averages);
    return weights;
  }

  private async makeSpectra(run: ColumnRun): Promise<void> {
    for await (const batch of this.batchesOf(run)) {
      // Reading runs at most one batch ahead of the GPU, which bounds the memory of a long span.
      if (this.plan.slotsPerColumn > 1) {
        await this.lastBatchDone;
        this.lastBatchDone = this.device.queue.onSubmittedWorkDone();
      }
      const samples = this.pool.holding(batch.samples);
      for (const window of this.plan.windows.keys()) {
        const isShared = this.plan.sharesSpectra && window === 0;
        this.transform(window, samples, isShared ? this.distinctFrames(batch) : batch);
      }
      this.pool.giveBack(samples);
    }
  }

  /** One column for each frame of a single-frame batch. `places` leads the real columns to them. */
  private distinctFrames(batch: FrameBatch): FrameBatch {
    const stride = 2 * this.plan.size;
    const places = batch.offsets.map((offset) => offset + batch.firstColumn * stride);
    this.device.queue.writeBuffer(this.places, batch.firstColumn * WORD_BYTES, places);
    const columns = batch.samples.length / stride;
    const offsets = Uint32Array.from(range(columns), (frame) => frame * stride);
    return { ...batch, columns, offsets };
  }

  private transform(window: number, samples: GPUBuffer, batch: FrameBatch): void {
    const { fft, fftParts, spectrum, twiddles } = this.kernels;
    const { size, slotsPerColumn, windows } = this.plan;
    const { offsets, firstColumn, columns, firstSlot, slots } = batch;
    const packed = this.pool.take(offsets.length * (size / 2) * COMPLEX_BYTES);
    this.dispatch(
      fft,
      [[samples, offsets, windows[window], twiddles, packed]],
      fftParts,
      offsets.length,
    );
    const firstSpectrum = window * this.spectraPerWindow + firstColumn;
    const place = Uint32Array.of(firstSpectrum, firstSlot, slots, slotsPerColumn);
    const groups = Math.ceil((size / 2 + 1) / SPECTRUM_THREADS);
    this.dispatch(spectrum, [[place, packed, twiddles, this.spectra]], groups, columns);
    this.pool.giveBack(packed);
  }

  private runLayers(pipeline: GPUComputePipeline, resources: Resource[], columns: number): void {
    const { twiddles, usesWorkgroupMemory } = this.kernels;
    const flows = usesWorkgroupMemory ? [] : [this.pool.take(this.bandCells * 4 * COMPLEX_BYTES)];
    const common = [this.uniform, this.spectra, this.places, twiddles];
    this.dispatch(pipeline, [[...common, ...resources], flows], columns);
    this.pool.giveBack(...flows);
  }

  private dispatch(
    pipeline: GPUComputePipeline,
    groups: Resource[][],
    x: number,
    y: number = 1,
  ): void {
    const uploads: GPUBuffer[] = [];
    const onDevice = (resource: Resource): GPUBuffer | GPUTexture => {
      if (!ArrayBuffer.isView(resource)) return resource;
      const buffer = this.pool.holding(resource);
      uploads.push(buffer);
      return buffer;
    };
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    groups.forEach((resources, group) => {
      if (resources.length > 0)
        pass.setBindGroup(
          group,
          bindInOrder(this.device, pipeline, resources.map(onDevice), group),
        );
    });
    pass.dispatchWorkgroups(x, y);
    pass.end();
    this.device.queue.submit([encoder.finish()]);
    this.pool.giveBack(...uploads);
  }

  private borrow(bytes: number): GPUBuffer {
    const buffer = this.pool.take(bytes);
    this.borrowed.push(buffer);
    return buffer;
  }
}
