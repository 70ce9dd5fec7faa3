import { range } from '../../core/numbers';
import type { FrameBatch, FrameReader } from '../frames';
import { SMOOTHED_QUANTITIES } from '../layer';
import { LAYER_COUNT, type Plan } from '../plan';
import { bandWidth, surveyRoom, type ColumnRun, type Strip, type Survey } from '../strips';
import type { Kernels } from './analysis-kernels';
import { bindInOrder, upload } from './buffers';

const COMPLEX_BYTES = 8;
const LAYER_WORDS = 12;
const SPECTRUM_THREADS = 64;

/** A field of a WGSL struct: a bare number is a `u32`. */
type Word = number | { readonly f32: number };
type Resource = GPUBuffer | GPUTexture;

/** Fills one request's texture, a strip at a time. Every batch of frames is its own submission. */
export class GpuPainter {
  private readonly owned: GPUBuffer[] = [];
  private readonly spectraPerWindow: number;
  private readonly windows: GPUBuffer[];
  private readonly planWords: GPUBuffer;
  private readonly spectra: GPUBuffer;
  private readonly places: GPUBuffer;
  private readonly sums: GPUBuffer;
  private readonly weights: GPUBuffer;
  private readonly flows?: GPUBuffer;
  private packed?: GPUBuffer;
  private lastBatchDone: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly device: GPUDevice,
    private readonly kernels: Kernels,
    private readonly plan: Plan,
    private readonly batchesOf: FrameReader,
    stripColumns: number,
  ) {
    const { size, windows, layers } = plan;
    const columns = (this.spectraPerWindow = surveyRoom(stripColumns));
    this.windows = windows.map((window) => this.own(upload(device, window)));
    this.planWords = this.uniform(this.wordsOfPlan());
    this.spectra = this.storage(windows.length * columns * (size / 2 + 1) * COMPLEX_BYTES);
    this.places = this.storage(4 * columns);
    const bands = size / 2 / bandWidth(size);
    if (!kernels.usesWorkgroupMemory)
      this.flows = this.storage(columns * bands * 4 * COMPLEX_BYTES);
    this.sums = this.storage(4 * columns * layers.length * bands);
    this.weights = this.storage(2 * this.sums.size);
  }

  /** `textureColumns` is the request's count of columns. */
  async paint(strip: Strip, texture: GPUTexture, textureColumns: number): Promise<void> {
    const { survey, firstColumn, columns } = strip;
    if (survey) await this.weigh(survey, columns);
    const isInSurvey = survey?.step === 1;
    if (!isInSurvey) await this.makeSpectra(strip);
    const uniform = this.uniform([firstColumn, isInSurvey ? survey.first : 0, textureColumns]);
    const resources = [uniform, texture, ...(survey ? [this.weights] : [])];
    this.runLayers(this.kernels.picture, resources, columns);
  }

  /** Work that was submitted still finishes. */
  destroy(): void {
    for (const buffer of this.owned) buffer.destroy();
  }

  private async weigh(survey: Survey, columns: number): Promise<void> {
    const { measure, weigh } = this.kernels;
    if (!measure || !weigh) throw new Error('Only the sparse rule has a survey.');
    await this.makeSpectra(survey);
    this.runLayers(measure, [this.sums], survey.columns);
    const uniform = this.uniform([survey.radius, { f32: survey.first }, { f32: survey.step }]);
    this.submit((pass) => {
      this.bind(pass, weigh, [this.planWords, uniform, this.sums, this.weights]);
      pass.dispatchWorkgroups(columns);
    });
  }

  private async makeSpectra(run: ColumnRun): Promise<void> {
    for await (const batch of this.batchesOf(run)) {
      // Reading runs at most one batch ahead of the GPU, which bounds the memory of a long span.
      if (this.plan.slotsPerColumn > 1) {
        await this.lastBatchDone;
        this.lastBatchDone = this.device.queue.onSubmittedWorkDone();
      }
      const samples = upload(this.device, batch.samples);
      for (const window of range(this.windows.length))
        this.transform(
          window,
          samples,
          this.plan.sharesSpectra && window === 0 ? this.distinctFrames(batch) : batch,
        );
      samples.destroy();
    }
  }

  /** One column for each frame of a single-frame batch. `places` leads the real columns to them. */
  private distinctFrames(batch: FrameBatch): FrameBatch {
    const stride = 2 * this.plan.size;
    const places = batch.offsets.map((offset) => offset + batch.firstColumn * stride);
    this.device.queue.writeBuffer(this.places, 4 * batch.firstColumn, places);
    const columns = batch.samples.length / stride;
    return {
      ...batch,
      columns,
      offsets: Uint32Array.from(range(columns), (frame) => frame * stride),
    };
  }

  private transform(window: number, samples: GPUBuffer, batch: FrameBatch): void {
    const { fft, fftParts, spectrum, twiddles } = this.kernels;
    const { size, slotsPerColumn } = this.plan;
    const frames = batch.offsets.length;
    const bytes = frames * (size / 2) * COMPLEX_BYTES;
    if (!this.packed || this.packed.size < bytes) this.packed = this.storage(bytes);
    const offsets = this.own(upload(this.device, batch.offsets));
    const firstSpectrum = window * this.spectraPerWindow + batch.firstColumn;
    const uniform = this.uniform([firstSpectrum, batch.firstSlot, batch.slots, slotsPerColumn]);
    const groups = Math.ceil((size / 2 + 1) / SPECTRUM_THREADS);
    const { packed } = this;
    this.submit((pass) => {
      this.bind(pass, fft, [samples, offsets, this.windows[window], twiddles, packed]);
      pass.dispatchWorkgroups(fftParts, frames);
      this.bind(pass, spectrum, [uniform, packed, twiddles, this.spectra]);
      pass.dispatchWorkgroups(groups, batch.columns);
    });
  }

  private runLayers(pipeline: GPUComputePipeline, resources: Resource[], columns: number): void {
    this.submit((pass) => {
      const common = [this.planWords, this.spectra, this.places, this.kernels.twiddles];
      this.bind(pass, pipeline, [...common, ...resources]);
      if (this.flows) pass.setBindGroup(1, bindInOrder(this.device, pipeline, [this.flows], 1));
      pass.dispatchWorkgroups(columns);
    });
  }

  private submit(encode: (pass: GPUComputePassEncoder) => void): void {
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    encode(pass);
    pass.end();
    this.device.queue.submit([encoder.finish()]);
  }

  private bind(
    pass: GPUComputePassEncoder,
    pipeline: GPUComputePipeline,
    resources: Resource[],
  ): void {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindInOrder(this.device, pipeline, resources));
  }

  /** `Plan` of shaders/analysis/plan.wgsl. */
  private wordsOfPlan(): Word[] {
    const { size, passes, layers, average, threshold } = this.plan;
    const width = bandWidth(size);
    const words = [...layers, ...(average ? [average] : [])].flatMap((layer) => [
      { f32: layer.lambda },
      layer.window,
      SMOOTHED_QUANTITIES.indexOf(layer.smooths),
      { f32: layer.decay },
      { f32: layer.decay ** width },
      Math.max(2, Math.ceil(Math.min(size, layer.reach) / width)),
      { f32: layer.gain },
      { f32: layer.handicap },
      ...[layer.decay > 0 ? passes : 0, 0, 0, 0],
    ]);
    const unused = Array<Word>((LAYER_COUNT + 1) * LAYER_WORDS - words.length).fill(0);
    return [layers.length, this.spectraPerWindow, { f32: threshold }, 0, ...words, ...unused];
  }

  private uniform(words: readonly Word[]): GPUBuffer {
    const view = new DataView(new ArrayBuffer(4 * words.length));
    words.forEach((word, index) =>
      typeof word === 'number'
        ? view.setUint32(4 * index, word, true)
        : view.setFloat32(4 * index, word.f32, true),
    );
    return this.own(upload(this.device, view, GPUBufferUsage.UNIFORM));
  }

  private storage(size: number): GPUBuffer {
    return this.own(
      this.device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST }),
    );
  }

  private own(buffer: GPUBuffer): GPUBuffer {
    this.owned.push(buffer);
    return buffer;
  }
}
