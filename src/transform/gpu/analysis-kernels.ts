import complex from '../../../shaders/analysis/complex.wgsl?raw';
import fft from '../../../shaders/analysis/fft.wgsl?raw';
import layer from '../../../shaders/analysis/layer.wgsl?raw';
import measure from '../../../shaders/analysis/measure.wgsl?raw';
import picture from '../../../shaders/analysis/picture.wgsl?raw';
import plan from '../../../shaders/analysis/plan.wgsl?raw';
import weigh from '../../../shaders/analysis/weigh.wgsl?raw';
import spectrum from '../../../shaders/analysis/spectrum.wgsl?raw';
import { range } from '../../core/numbers';
import { TEXTURE_ROWS } from '../analysis';
import type { Plan } from '../plan';
import { bandWidth } from '../strips';
import { twiddleTable } from '../twiddles';
import { upload } from './buffers';
import { shaderModule, type ShaderConstants } from './shader';

/** The complex points that fit in the 16 KB that WebGPU promises a workgroup. */
const MOST_FFT_POINTS = 2048;

const SOURCES = {
  fft: complex + fft,
  spectrum: complex + spectrum,
  measure: complex + plan + layer + measure,
  weigh: plan + weigh,
  picture: complex + plan + layer + picture,
};

export interface Kernels {
  readonly fft: GPUComputePipeline;
  /** The workgroups that share a frame. */
  readonly fftParts: number;
  readonly spectrum: GPUComputePipeline;
  /** For `sparse` only. */
  readonly measure?: GPUComputePipeline;
  readonly weigh?: GPUComputePipeline;
  readonly picture: GPUComputePipeline;
  readonly twiddles: GPUBuffer;
  readonly usesWorkgroupMemory: boolean;
}

/** Compiles each variant once. λ, the bias, the passes and the zoom are data, and compile nothing. */
export class KernelCache {
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();
  private readonly tables = new Map<number, GPUBuffer>();

  constructor(
    private readonly device: GPUDevice,
    private readonly usesWorkgroupMemory: boolean,
  ) {}

  async kernelsFor({ size, rule, layers, average, sharesSpectra }: Plan): Promise<Kernels> {
    const fftParts = Math.ceil(size / 2 / MOST_FFT_POINTS);
    const { usesWorkgroupMemory } = this;
    const layout = {
      SIZE: size,
      WIDTH: bandWidth(size),
      PARTS: fftParts,
      WORKGROUP_MEMORY: usesWorkgroupMemory,
    };
    const layering = {
      ...layout,
      SHARES_SPECTRA: sharesSpectra,
      ONLY_PHASORS: !average && layers.every(({ smooths }) => smooths === 'phasor'),
    };
    const rules = {
      SINGLE: rule === 'single',
      MAX: rule === 'max',
      PITCH: rule === 'pitch',
      SPARSE: rule === 'sparse',
    };
    const [fft, spectrum, measure, weigh, picture] = await Promise.all([
      this.pipeline('fft', layout),
      this.pipeline('spectrum', layout),
      rules.SPARSE ? this.pipeline('measure', layering) : undefined,
      rules.SPARSE ? this.pipeline('weigh', layout) : undefined,
      this.pipeline('picture', { ...layering, ...rules, TEXTURE_ROWS }),
    ]);
    const twiddles = this.tables.get(size) ?? upload(this.device, twiddleTable(size));
    this.tables.set(size, twiddles);
    return { fft, fftParts, spectrum, measure, weigh, picture, twiddles, usesWorkgroupMemory };
  }

  private pipeline(
    name: keyof typeof SOURCES,
    constants: ShaderConstants,
  ): Promise<GPUComputePipeline> {
    const key = name + JSON.stringify(constants);
    const pipeline =
      this.pipelines.get(key) ??
      this.device.createComputePipelineAsync({
        label: key,
        layout: 'auto',
        compute: {
          module: shaderModule(this.device, unrolled(SOURCES[name], constants), constants),
        },
      });
    this.pipelines.set(key, pipeline);
    return pipeline;
  }
}

/**
 * Writes out the loops over a band's bins. An array stays in registers only if every index is a
 * constant, and WGSL has no way to ask for that.
 */
function unrolled(source: string, { WIDTH }: ShaderConstants): string {
  const loop = /for \(var i = (\d)u; i <(=?) (WIDTH|\d+)u?; i\+\+\) \{([^{}]*)\}/g;
  return source.replace(
    loop,
    (_, first: string, inclusive: string, bound: string, body: string) => {
      const end = Number(bound === 'WIDTH' ? WIDTH : bound) + (inclusive ? 1 : 0);
      const steps = range(end).slice(Number(first));
      return steps.map((i) => `{ const i = ${i}u; ${body} }`).join('\n');
    },
  );
}
