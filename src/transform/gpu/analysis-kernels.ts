import angles from '../../../shaders/analysis/angles.wgsl?raw';
import average from '../../../shaders/analysis/average.wgsl?raw';
import complex from '../../../shaders/analysis/complex.wgsl?raw';
import estimateNext from '../../../shaders/analysis/estimate-next.wgsl?raw';
import fft from '../../../shaders/analysis/fft.wgsl?raw';
import layer from '../../../shaders/analysis/layer.wgsl?raw';
import measure from '../../../shaders/analysis/measure.wgsl?raw';
import picture from '../../../shaders/analysis/picture.wgsl?raw';
import plan from '../../../shaders/analysis/plan.wgsl?raw';
import repack from '../../../shaders/analysis/repack.wgsl?raw';
import weigh from '../../../shaders/analysis/weigh.wgsl?raw';
import spectrum from '../../../shaders/analysis/spectrum.wgsl?raw';
import wide from '../../../shaders/analysis/wide.wgsl?raw';
import { clamp, range } from '../../core/numbers';
import { OFFSET_REACH_BINS, type Plan } from '../plan';
import { bandWidth } from '../strips';
import { twiddleTable } from '../twiddles';
import { upload } from './buffers';
import { isSoftware } from './device';
import { shaderModule, type ShaderConstants } from './shader';

/** The complex points that fit in the 16 KB that WebGPU promises a workgroup. */
const MAX_FFT_POINTS = 2048;
/** A thread with more bins than this takes too long to compile. */
const MAX_RUN_WIDTH = 64;

/** How the kernels are fitted to an adapter. Their arithmetic is the same on all. */
export interface Tuning {
  /** In a workgroup that waits at barriers. */
  readonly mostThreads: number;
  /** Whether its threads trade values through workgroup memory, or else through a storage buffer. */
  readonly usesWorkgroupMemory: boolean;
}

export const HARDWARE_TUNING: Tuning = { mostThreads: 256, usesWorkgroupMemory: true };

/** SwiftShader takes longer to clear workgroup memory, or to start many threads, than to compute. */
export const SOFTWARE_TUNING: Tuning = { mostThreads: 32, usesWorkgroupMemory: false };

function tuningFor(device: GPUDevice): Tuning {
  return isSoftware(device.adapterInfo) ? SOFTWARE_TUNING : HARDWARE_TUNING;
}

const SOURCES = {
  fft: complex + fft,
  spectrum: complex + spectrum,
  wide,
  measure: complex + plan + layer + measure,
  average: plan + average,
  weigh: plan + weigh,
  picture: complex + plan + layer + picture,
  estimateNext: complex + estimateNext,
  angles: complex + plan + layer + angles,
  repack,
};

type Pipelines<Name extends keyof typeof SOURCES> = Readonly<Record<Name, GPUComputePipeline>>;

type Variant = Pick<Plan, 'size' | 'passes' | 'rule' | 'sharesSpectra' | 'angle'> & {
  readonly onlyPhasors: boolean;
};

export interface Kernels extends Tuning, Pipelines<'fft' | 'spectrum' | 'wide' | 'picture'> {
  readonly sparse?: Pipelines<'measure' | 'average' | 'weigh'>;
  readonly angular?: Pipelines<'estimateNext' | 'angles' | 'repack'>;
  /** The workgroups that share a frame's FFT. */
  readonly fftParts: number;
  /** The bins that one thread smooths. */
  readonly runWidth: number;
  readonly twiddles: GPUBuffer;
}

/** All that the shaders depend on. λ and the bias are data, and compile nothing. */
function variantOf({ size, passes, rule, layers, sharesSpectra, angle }: Plan): Variant {
  const onlyPhasors = rule !== 'whitened' && layers.every(({ smooths }) => smooths === 'phasor');
  return { size, passes, rule, sharesSpectra, angle, onlyPhasors };
}

/** Compiles each variant once. A failure is not remembered, so asking again tries again. */
export class KernelCache {
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();
  private readonly compiled = new Map<string, Kernels>();
  private readonly tables = new Map<number, GPUBuffer>();

  constructor(
    private readonly device: GPUDevice,
    private readonly tuning: Tuning = tuningFor(device),
  ) {}

  /** The plan's kernels, once `compile` has made them. */
  ready(plan: Plan): Kernels | undefined {
    return this.compiled.get(Object.values(variantOf(plan)).join());
  }

  async compile(plan: Plan): Promise<Kernels> {
    const variant = variantOf(plan);
    const kernels = this.ready(plan) ?? (await this.kernelsOf(variant));
    this.compiled.set(Object.values(variant).join(), kernels);
    return kernels;
  }

  private async kernelsOf(variant: Variant): Promise<Kernels> {
    const { size, passes, rule, sharesSpectra, angle, onlyPhasors } = variant;
    const { mostThreads, usesWorkgroupMemory } = this.tuning;
    const fftParts = Math.ceil(size / 2 / MAX_FFT_POINTS);
    const runWidth = clamp(size / 2 / mostThreads, bandWidth(size), MAX_RUN_WIDTH);
    const layout = {
      SIZE: size,
      PARTS: fftParts,
      MOST_THREADS: mostThreads,
      WORKGROUP_MEMORY: usesWorkgroupMemory,
      WIDTH: runWidth,
      BAND_WIDTH: bandWidth(size),
      BANDS_PER_RUN: runWidth / bandWidth(size),
    };
    const layering = {
      ...layout,
      PASSES: passes,
      TEXELS: runWidth / 4,
      SHARES_SPECTRA: sharesSpectra,
      ONLY_PHASORS: onlyPhasors,
      SINGLE: rule === 'single',
      MAX: rule === 'max',
      PITCH: rule === 'pitch',
      SPARSE: rule === 'sparse',
    };
    const [fft, spectrum, wide, picture, sparse, angular] = await Promise.all([
      this.pipeline('fft', layout),
      this.pipeline('spectrum', layout),
      this.pipeline('wide', layout),
      this.pipeline('picture', layering),
      layering.SPARSE ? this.sparseKernels(layering) : undefined,
      angle && this.angularKernels({ ...layout, PASSES: passes }, angle),
    ]);
    const twiddles = this.tables.get(size) ?? upload(this.device, twiddleTable(size));
    this.tables.set(size, twiddles);
    return {
      ...this.tuning,
      fft,
      spectrum,
      wide,
      picture,
      sparse,
      angular,
      fftParts,
      runWidth,
      twiddles,
    };
  }

  private async sparseKernels(constants: ShaderConstants): Promise<Kernels['sparse']> {
    const [measure, average, weigh] = await Promise.all(
      (['measure', 'average', 'weigh'] as const).map((name) => this.pipeline(name, constants)),
    );
    return { measure, average, weigh };
  }

  private async angularKernels(
    constants: ShaderConstants,
    angle: Plan['angle'],
  ): Promise<Kernels['angular']> {
    const PHASE = angle === 'phase';
    const REACH = PHASE ? Math.PI : OFFSET_REACH_BINS;
    const [estimateNext, angles, repack] = await Promise.all([
      this.pipeline('estimateNext', constants),
      this.pipeline('angles', { ...constants, PHASE, SHARES_SPECTRA: false, ONLY_PHASORS: false }),
      this.pipeline('repack', { ...constants, REACH, SHARPEN: angle === 'sharpen' }),
    ]);
    return { estimateNext, angles, repack };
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
    pipeline.catch(() => this.pipelines.delete(key));
    return pipeline;
  }
}

/**
 * Writes out the loops that count with `i`, such as those over a thread's bins. An array stays in
 * registers only if every index is a constant, and WGSL has no way to ask for that.
 */
function unrolled(source: string, constants: ShaderConstants): string {
  const loop = /for \(var i = (\d)u; i <(=?) ([A-Z_]+); i\+\+\) \{([^{}]*)\}/g;
  return source.replace(
    loop,
    (_, first: string, inclusive: string, bound: string, body: string) => {
      const end = Number(constants[bound]) + (inclusive ? 1 : 0);
      const steps = range(end).slice(Number(first));
      return steps.map((i) => `{ const i = ${i}u; ${body} }`).join('\n');
    },
  );
}
