import { range } from '../../core/numbers';
import { isWide } from '../layering';
import type { Plan } from '../plan';
import { bandWidth, isAveraged, MAX_SURVEY_COLUMNS, type ColumnRun, type Strip } from '../strips';
import type { Kernels } from './analysis-kernels';
import { BufferPool } from './buffer-pool';
import type { Commands, Resource } from './commands';
import { planUniform } from './plan-uniform';
import { stageKeyOf, type GpuStage, type GpuStrip } from './strip';

const WORD_BYTES = 4;
const COMPLEX_BYTES = 8;
const THREADS_OVER_BINS = 64;
/** Holds the spectra of a stereo screen of 4,000 pixels. Strips beyond it make theirs each time. */
const MAX_STAGE_BYTES = 320 * 2 ** 20;
/** A plan has at most so many. */
const WINDOWS = 2;
const NO_PLACES = new Uint32Array(1);

/** One strip in the making. */
interface Making {
  readonly target: GpuStrip;
  readonly strip: Strip;
  readonly kernels: Kernels;
}

/** Records the dispatches that make strips. It waits for nothing, and reads nothing back. */
export class GpuStripMaker {
  private readonly pool: BufferPool;
  private readonly staged = new Set<GpuStrip>();
  private stageBytes = 0;

  constructor(private readonly commands: Commands) {
    this.pool = new BufferPool(commands.device);
  }

  /** Fills the target's texture, from the stage that it kept where that still holds. */
  make(target: GpuStrip, strip: Strip, kernels: Kernels): void {
    const making = { target, strip, kernels };
    if (target.stage?.key !== stageKeyOf(strip)) this.dropStage(target);
    const stage = target.stage ?? this.makeStage(making);
    const { survey } = strip;
    const surveyed = survey?.step === 1 ? survey : undefined;
    const weights = stage.sums ? [this.weigh(making, stage.sums)] : [];
    const resources = [Uint32Array.of(surveyed?.first ?? 0), target.texture, ...weights];
    this.runLayers(making, kernels.picture, stage.spectra, surveyed ?? strip, resources);
    this.pool.giveBack(...weights);
    if (kernels.angular) this.addAngles(making, kernels.angular);
    if (!target.stage) this.keepStage(target, stage);
  }

  /** Frees the stages of all other strips. Call it once the commands are submitted. */
  keepOnly(targets: ReadonlySet<GpuStrip>): void {
    for (const target of this.staged) if (!targets.has(target)) this.dropStage(target);
    this.pool.trim(targets.size > 0 ? undefined : 0);
  }

  private keepStage(target: GpuStrip, stage: GpuStage): void {
    target.stage = stage;
    this.staged.add(target);
    this.stageBytes += stage.spectra.size;
    if (this.stageBytes > MAX_STAGE_BYTES) this.dropStage(target);
  }

  private dropStage(target: GpuStrip): void {
    if (!target.stage) return;
    const { spectra, sums } = target.stage;
    this.pool.giveBack(spectra, ...(sums ? [sums] : []));
    this.stageBytes -= spectra.size;
    this.staged.delete(target);
    target.stage = undefined;
  }

  private makeStage(making: Making): GpuStage {
    const { strip, kernels } = making;
    const { plan, survey } = strip;
    const spectra = this.pool.take(plan.windows.length * windowBytes(plan));
    const sums = survey && this.pool.take(bandCells(plan) * plan.layers.length * WORD_BYTES);
    if (survey && sums && kernels.sparse) {
      this.makeSpectra(making, survey, spectra);
      this.runLayers(making, kernels.sparse.measure, spectra, survey, [sums]);
    }
    if (survey?.step !== 1) this.makeSpectra(making, strip, spectra);
    return { key: stageKeyOf(strip), spectra, sums };
  }

  private addAngles(
    making: Making,
    { estimateNext, angles, repack }: Required<Kernels>['angular'],
  ): void {
    const { target, strip, kernels } = making;
    const { plan, columns } = strip;
    const spectra = this.pool.take(2 * WINDOWS * windowBytes(plan));
    this.makeSpectra(making, strip, spectra);
    if (isAveraged(target.request, strip)) {
      for (const window of range(plan.windows.length)) {
        const firsts = Uint32Array.of(window, WINDOWS + window).map((n) => n * MAX_SURVEY_COLUMNS);
        const resources = [firsts, kernels.twiddles, spectra];
        this.commands.dispatch(estimateNext, [resources], binGroupsOf(plan), columns);
      }
    } else if (plan.angle !== 'phase') this.makeSpectra(making, strip, spectra, 1);
    const found = this.pool.take(windowBytes(plan));
    const kept = this.pool.take(2 * windowBytes(plan));
    const gathered = plan.angle === 'sharpen' ? [this.pool.take(windowBytes(plan))] : [];
    this.runLayers(making, angles, spectra, strip, [target.texture, found, kept]);
    this.commands.dispatch(repack, [[found, target.texture, ...gathered]], columns);
    this.pool.giveBack(spectra, found, kept, ...gathered);
  }

  /** The spectra of one sample `later` go after those of all the windows. */
  private makeSpectra(making: Making, run: ColumnRun, spectra: GPUBuffer, later: 0 | 1 = 0): void {
    const { target, strip, kernels } = making;
    const { size, windows, slotsPerColumn: slots, sharesSpectra } = strip.plan;
    const binGroups = binGroupsOf(strip.plan);
    if (isWide(target.request)) {
      const resources = [Uint32Array.of(strip.stride), target.values, spectra];
      return this.commands.dispatch(kernels.wide, [resources], binGroups, run.columns);
    }
    const { fft, fftParts, spectrum, twiddles } = kernels;
    const own = target.offsetsOf(run, slots, later);
    windows.forEach((window, index) => {
      const offsets = sharesSpectra && index === 0 ? wholeFrames(target) : own;
      const packed = this.pool.take(offsets.length * (size / 2) * COMPLEX_BYTES);
      const frames = [target.values, offsets, window, twiddles, packed];
      this.commands.dispatch(fft, [frames], fftParts, offsets.length);
      const resources = [
        Uint32Array.of((index + later * WINDOWS) * MAX_SURVEY_COLUMNS, slots),
        packed,
        twiddles,
      ];
      const columns = offsets.length / slots;
      this.commands.dispatch(spectrum, [[...resources, spectra]], binGroups, columns);
      this.pool.giveBack(packed);
    });
  }

  private weigh({ strip, kernels }: Making, sums: GPUBuffer): GPUBuffer {
    const { plan, survey, columns } = strip;
    if (!survey || !kernels.sparse) throw new Error('Only the sparse rule has a survey.');
    const uniform = planUniform(plan, kernels.runWidth);
    const [averages, weights] = [this.pool.take(sums.size), this.pool.take(2 * sums.size)];
    const place = Float32Array.of(survey.radius, survey.first, survey.step, survey.columns);
    const { average, weigh } = kernels.sparse;
    this.commands.dispatch(
      average,
      [[uniform, place, sums, averages]],
      columns,
      plan.layers.length,
    );
    this.commands.dispatch(weigh, [[uniform, averages, weights]], columns);
    this.pool.giveBack(averages);
    return weights;
  }

  /** Dispatches a kernel that includes layer.wgsl. `spectra` are those of the run. */
  private runLayers(
    { target, strip, kernels }: Making,
    pipeline: GPUComputePipeline,
    spectra: GPUBuffer,
    run: ColumnRun,
    resources: Resource[],
  ): void {
    const { plan } = strip;
    const { twiddles, usesWorkgroupMemory, runWidth } = kernels;
    const flows = usesWorkgroupMemory ? [] : [this.pool.take(bandCells(plan) * 4 * COMPLEX_BYTES)];
    const places = plan.sharesSpectra ? target.offsetsOf(run, 1, 0) : NO_PLACES;
    const common = [planUniform(plan, runWidth), spectra, places, twiddles];
    const { columns } = pipeline === kernels.sparse?.measure ? run : strip;
    this.commands.dispatch(pipeline, [[...common, ...resources], flows], columns);
    this.pool.giveBack(...flows);
  }
}

function windowBytes({ size }: Plan): number {
  return MAX_SURVEY_COLUMNS * (size / 2 + 1) * COMPLEX_BYTES;
}

function binGroupsOf({ size }: Plan): number {
  return Math.ceil((size / 2 + 1) / THREADS_OVER_BINS);
}

/** The cells of one layer of the widest survey, at one cell a band. */
function bandCells({ size }: Plan): number {
  return (MAX_SURVEY_COLUMNS * size) / 2 / bandWidth(size);
}

/** Where each frame of a single-frame source starts. */
function wholeFrames({ request, values }: GpuStrip): Uint32Array {
  const stride = 2 * request.size;
  return Uint32Array.from(range(values.size / WORD_BYTES / stride), (frame) => frame * stride);
}
