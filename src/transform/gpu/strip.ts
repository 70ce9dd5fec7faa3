import { RecentMap, remembered } from '../../core/memo';
import { framedSamples, framesIn } from '../frames';
import { isWide } from '../layering';
import type { SourceRequest, StripSource } from '../strip-source';
import type { ColumnRun, Strip } from '../strips';
import { upload } from './buffers';

const TEXEL_BYTES = 16;

/** What a strip's picture is made from, which a drag of λ or the bias leaves alone. */
export interface GpuStage {
  readonly key: string;
  readonly spectra: GPUBuffer;
  /** For `sparse`, the sums of the survey. */
  readonly sums?: GPUBuffer;
}

export function stageKeyOf({ plan, stride, survey }: Strip): string {
  return `${survey ? plan.keys.layers : plan.keys.spectra}/${stride}`;
}

/** A strip on the device: its source, and the cells that were last made from it. */
export class GpuStrip {
  readonly request: SourceRequest;
  /** The framed samples, or the spectra of wide columns. */
  readonly values: GPUBuffer;
  /**
   * The texel at x = column, y = ⌊bin / 4⌋ holds four packed cells, as src/view/packed-cells.ts
   * describes them. A draft fills the first columns.
   */
  readonly texture: GPUTexture;
  stage?: GpuStage;
  /** Of the strip and its survey, exact and as a draft. A drag needs them in every frame. */
  private readonly offsets = new RecentMap<string, Uint32Array>(4);

  constructor(device: GPUDevice, { request, values }: StripSource) {
    const { STORAGE_BINDING, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
    this.request = request;
    this.values = upload(device, isWide(request) ? values : framedSamples(values, request));
    this.texture = device.createTexture({
      size: [request.columns, request.size / 8 + 1],
      format: 'rgba32uint',
      usage: STORAGE_BINDING | TEXTURE_BINDING | COPY_SRC,
    });
  }

  /** Without its stage, which belongs to the maker. */
  get bytes(): number {
    return this.values.size + TEXEL_BYTES * this.texture.width * this.texture.height;
  }

  /** Where in `values` the frames of a run start, `later` samples on. */
  offsetsOf(run: ColumnRun, slots: number, later: number): Uint32Array {
    const key = [run.startSample, run.samplesPerColumn, run.columns, slots, later].join();
    return remembered(this.offsets, key, () =>
      framesIn(this.request, run, slots).offsets.map((offset) => offset + later),
    );
  }

  destroy(): void {
    this.values.destroy();
    this.texture.destroy();
  }
}
