// Rasterises the mask, slides the DFT and sums the inverse, all in compute shaders.
import inverseSource from '../../../shaders/masked-inverse.wgsl?raw';
import rasteriseSource from '../../../shaders/rasterise.wgsl?raw';
import slidingSource from '../../../shaders/sliding-dft.wgsl?raw';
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

/** The dispatches of one tile, and the buffers that go when it is done. */
class TileWork {
  private readonly buffers: GPUBuffer[] = [];

  constructor(private readonly device: GPUDevice) {}

  holding(data: ArrayBufferView, usage?: GPUBufferUsageFlags): GPUBuffer {
    return this.own(upload(this.device, data, usage));
  }

  zeros(floatCount: number): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC;
    return this.own(this.device.createBuffer({ size: 4 * floatCount, usage }));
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

  async content(request: FilterRequest): Promise<Float64Array> {
    const { tile, size } = request;
    // A mask that holds still is an FIR filter, which fast convolution does in far fewer steps.
    if (tile.hop === Infinity) return new CpuFilter().content(request);

    const work = new TileWork(this.device);
    try {
      const sweeps = await this.checked(() => this.sweep(work, request, this.depths(work, tile)));
      const floats = new Float32Array(await download(this.device, sweeps));
      const scale = (2 * smoothingOf(request).gain) / size;
      const content = new Float64Array(floats.length / FLOATS_PER_SWEEP);
      return content.map((_, t) => scale * floats[FLOATS_PER_SWEEP * t]);
    } finally {
      work.destroy();
    }
  }

  /** Work that WebGPU refuses would otherwise read back as zeros, and pass for an edit. */
  private async checked<Result>(submit: () => Result): Promise<Result> {
    const { device } = this;
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const result = submit();
    const [invalid, full] = await Promise.all([device.popErrorScope(), device.popErrorScope()]);
    const error = full ?? invalid;
    if (error) throw new Error(`The GPU refused the edit: ${error.message}`);
    return result;
  }

  private depths(work: TileWork, { drawing, grid }: Tile): GPUBuffer {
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

  private sweep(work: TileWork, request: FilterRequest, depths: GPUBuffer): GPUBuffer {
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
    const bins = work.zeros(sliceBins * length);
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
