// Rasterises the mask, slides the DFT and sums the inverse, all in compute shaders.
import inverseSource from '../../../shaders/masked-inverse.wgsl?raw';
import rasteriseSource from '../../../shaders/rasterise.wgsl?raw';
import slidingSource from '../../../shaders/sliding-dft.wgsl?raw';
import { nextPowerOfTwo } from '../../core/numbers';
import { CpuFilter } from '../cpu/filter';
import { smoothingOf, type Filter, type FilterRequest } from '../filter';
import { DEPTH_LIMIT } from '../mask/drawing';
import { LEAST_DEPTH } from '../mask/feather';
import type { Tile } from '../mask/mask';
import { twiddleTable } from '../twiddles';
import { bindInOrder, download, upload } from './buffers';
import { drawingTables } from './drawing-tables';
import { shaderModule } from './shader';

const WORKGROUP_SIZE = 64;

/** Bounds the work of one dispatch, and the buffer between the two. */
const MOST_TERMS_PER_SLICE = 1 << 23;

const FLOATS_PER_SWEEP = 3;

/** A float's bits, for a uniform that is otherwise integers. */
function bitsOf(value: number): number {
  return new Int32Array(Float32Array.of(value).buffer)[0];
}

/** The dispatches of some tiles, and the buffers that go when they are done. */
class Batch {
  private readonly buffers: GPUBuffer[] = [];
  private largestScratch?: GPUBuffer;

  constructor(private readonly device: GPUDevice) {}

  holding(data: ArrayBufferView, usage?: GPUBufferUsageFlags): GPUBuffer {
    return this.own(upload(this.device, data, usage));
  }

  zeros(floatCount: number): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    return this.own(this.device.createBuffer({ size: 4 * floatCount, usage }));
  }

  /** Serves one tile after another, so that a batch needs little more memory than a tile. */
  scratch(floatCount: number): GPUBuffer {
    if (!this.largestScratch || this.largestScratch.size < 4 * floatCount)
      this.largestScratch = this.zeros(nextPowerOfTwo(floatCount));
    return this.largestScratch;
  }

  /** A buffer that holds the others end to end. */
  joined(parts: readonly GPUBuffer[]): GPUBuffer {
    const whole = this.zeros(parts.reduce((total, { size }) => total + size / 4, 0));
    const encoder = this.device.createCommandEncoder();
    let offset = 0;
    for (const part of parts) {
      encoder.copyBufferToBuffer(part, 0, whole, offset, part.size);
      offset += part.size;
    }
    this.device.queue.submit([encoder.finish()]);
    return whole;
  }

  dispatch(
    pipeline: GPUComputePipeline,
    uniform: number[],
    storage: GPUBuffer[],
    groups: [number, number?],
  ): void {
    const bound = [this.holding(Int32Array.from(uniform), GPUBufferUsage.UNIFORM), ...storage];
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindInOrder(this.device, pipeline, bound));
    pass.dispatchWorkgroups(...groups);
    pass.end();
    this.device.queue.submit([encoder.finish()]);
  }

  destroy(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }

  private own(buffer: GPUBuffer): GPUBuffer {
    this.buffers.push(buffer);
    return buffer;
  }
}

export class GpuFilter implements Filter {
  private readonly rasterise: GPUComputePipeline;
  private readonly slidingDft: GPUComputePipeline;
  private readonly maskedInverse: GPUComputePipeline;
  private readonly twiddles = new Map<number, GPUBuffer>();
  private readonly cpu = new CpuFilter();

  constructor(private readonly device: GPUDevice) {
    [this.rasterise, this.slidingDft, this.maskedInverse] = [
      rasteriseSource,
      slidingSource,
      inverseSource,
    ].map((source) =>
      device.createComputePipeline({
        layout: 'auto',
        compute: { module: shaderModule(device, source, { DEPTH_LIMIT, LEAST_DEPTH }) },
      }),
    );
  }

  async contents(requests: readonly FilterRequest[]): Promise<Float64Array[]> {
    // A mask that holds still is an FIR filter, which fast convolution does in far fewer steps.
    const isSteady = ({ tile }: FilterRequest): boolean => tile.hop === Infinity;
    const sweeps = await this.sweepsOf(requests.filter((request) => !isSteady(request)));
    let samplesTaken = 0;
    return requests.map((request) => {
      if (isSteady(request)) return this.cpu.content(request);
      const scale = (2 * smoothingOf(request).gain) / request.size;
      const content = new Float64Array(request.tile.endSample - request.tile.startSample);
      return content.map(() => scale * sweeps[FLOATS_PER_SWEEP * samplesTaken++]);
    });
  }

  /** The requests' sweeps end to end, in one read-back. */
  private async sweepsOf(requests: readonly FilterRequest[]): Promise<Float32Array> {
    if (requests.length === 0) return new Float32Array();
    const work = new Batch(this.device);
    try {
      const bytes = await this.checked(async () => {
        const masks = new Map<Tile, GPUBuffer>();
        const sweeps = requests.map((request) => {
          const depths = masks.get(request.tile) ?? this.depths(work, request.tile);
          masks.set(request.tile, depths);
          return this.sweep(work, request, depths);
        });
        return download(this.device, work.joined(sweeps));
      });
      return new Float32Array(bytes);
    } finally {
      work.destroy();
    }
  }

  /** Work that WebGPU refuses would otherwise read back as zeros, and pass for an edit. */
  private async checked<Result>(submit: () => Promise<Result>): Promise<Result> {
    const { device } = this;
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const [result, invalid, full] = await Promise.all([
      submit(),
      device.popErrorScope(),
      device.popErrorScope(),
    ]);
    const error = full ?? invalid;
    if (error) throw new Error(`The GPU refused the edit: ${error.message}`);
    return result;
  }

  private depths(work: Batch, { drawing, grid }: Tile): GPUBuffer {
    const [keyCount, rowCount] = [grid.columns.length, grid.rowHz.length];
    const { instructionCount, instructions, segments, rows } = drawingTables(drawing, grid.columns);
    const tables = [grid.columns, instructions, segments, rows].map((table) => work.holding(table));
    const depths = work.zeros(keyCount * rowCount);
    const groups = Math.ceil(rowCount / WORKGROUP_SIZE);
    work.dispatch(
      this.rasterise,
      [rowCount, instructionCount],
      [...tables, depths],
      [groups, keyCount],
    );
    return depths;
  }

  private sweep(work: Batch, request: FilterRequest, depths: GPUBuffer): GPUBuffer {
    const { tile, size, weight } = request;
    const { decay, margin } = smoothingOf(request);
    const length = tile.endSample - tile.startSample;
    const [keyCount, rowCount] = [tile.grid.columns.length, tile.grid.rowHz.length];
    const endBin = tile.firstBin + rowCount + margin;
    const sliceBins = Math.min(
      rowCount + 2 * margin,
      Math.floor(MOST_TERMS_PER_SLICE / (length + size)),
    );

    const twiddles = this.twiddles.get(size) ?? upload(this.device, twiddleTable(size));
    this.twiddles.set(size, twiddles);
    const samples = work.holding(new Float32Array(request.samples));
    const bins = work.scratch(sliceBins * length);
    const sweeps = work.zeros(FLOATS_PER_SWEEP * length);
    const frame = [bitsOf(weight.re), bitsOf(weight.im), size, length];
    const mask = [length, tile.hop, keyCount, rowCount, tile.firstBin, size / 2];
    // Slices overlap by two bins, because the taper looks one bin each way.
    for (let firstBin = tile.firstBin - margin; firstBin + 2 < endBin; firstBin += sliceBins - 2) {
      const binCount = Math.min(sliceBins, endBin - firstBin);
      work.dispatch(this.slidingDft, [...frame, firstBin], [samples, twiddles, bins], [binCount]);
      work.dispatch(
        this.maskedInverse,
        [...mask, firstBin, binCount, bitsOf(decay)],
        [depths, bins, sweeps],
        [Math.ceil(length / WORKGROUP_SIZE)],
      );
    }
    return sweeps;
  }
}
