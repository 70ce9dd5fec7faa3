import { clamp } from '../../core/numbers';
import type { Spectrogram } from '../analysis';
import type { FrameReader } from '../frames';
import type { Plan } from '../plan';
import { MOST_SURVEY_RADIUS, surveyRoom, type ColumnRun, type Strip, type Survey } from '../strips';
import { LayerMaker } from './layer-maker';
import { SparseBlender } from './sparse-blender';
import { LANES, type Workspace } from './workspace';

export const STRIP_COLUMNS = 128;

/**
 * A group is blended once the survey is past its neighbourhood, so the layers of this many groups
 * are kept, which is few enough to stay in the processor's cache.
 */
const GROUPS_KEPT = MOST_SURVEY_RADIUS / LANES + 1;

/** Fills one request's spectrogram, a strip at a time. */
export class StripMaker {
  private readonly maker: LayerMaker;
  private readonly blender: SparseBlender;
  private readonly layers: number;
  private readonly picture: number;
  private readonly lambdas: number;
  private readonly scratch: number;

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly batchesOf: FrameReader,
    private readonly result: Spectrogram,
  ) {
    this.maker = new LayerMaker(space, plan);
    this.blender = new SparseBlender(space, plan, surveyRoom(STRIP_COLUMNS));
    this.layers = space.planes(GROUPS_KEPT * plan.layers.length);
    this.picture = space.planes(1);
    this.lambdas = space.planes(1);
    this.scratch = space.planes(1);
    if (plan.rule === 'pitch') this.setLambdasByPitch();
  }

  async make(strip: Strip): Promise<void> {
    const { survey } = strip;
    if (survey?.step === 1) return this.makeWhileSurveying(strip, survey);
    if (survey) await this.eachGroup(survey, (column) => this.measure(column));
    await this.eachGroup(strip, (column) => {
      this.maker.writeLayers(this.layers);
      this.write(strip, column, this.combine(this.layers, column, survey));
    });
  }

  /** Where the survey holds the strip's own columns, their layers are made once. */
  private makeWhileSurveying(strip: Strip, survey: Survey): Promise<void> {
    return this.eachGroup(survey, (surveyColumn) => {
      this.measure(surveyColumn);
      const column = surveyColumn - 2 * survey.radius;
      if (column < 0) return;
      this.write(
        strip,
        column,
        this.combine(this.keptLayers(survey.first + column), column, survey),
      );
    });
  }

  private async eachGroup(run: ColumnRun, visit: (column: number) => void): Promise<void> {
    for await (const batch of this.batchesOf(run))
      for (const column of this.maker.groupsOf(batch)) visit(column);
  }

  private measure(surveyColumn: number): void {
    const layers = this.keptLayers(surveyColumn);
    this.maker.writeLayers(layers);
    this.blender.measure(layers, surveyColumn);
  }

  private keptLayers(surveyColumn: number): number {
    const place = (surveyColumn / LANES) % GROUPS_KEPT;
    return this.layers + place * this.plan.layers.length * this.space.planeBytes;
  }

  /** Applies the rule. Returns the plane of magnitudes, and leaves their λ in `lambdas`. */
  private combine(layers: number, column: number, survey: Survey | undefined): number {
    const { kernels, last, planeBytes } = this.space;
    const { rule, average, threshold } = this.plan;
    const { picture, lambdas } = this;
    if (rule === 'single') return layers;
    if (average) {
      const plane = this.maker.smooth(average, layers, this.scratch);
      kernels.whiten(layers, plane, threshold * average.gain, lambdas, last);
    }
    if (survey) this.blender.blend(layers, survey, column, picture, lambdas);
    else if (rule === 'max') kernels.loudest(layers, planeBytes, picture, lambdas, last);
    else kernels.follow(layers, planeBytes, this.plan.layers.length, picture, lambdas, last);
    return picture;
  }

  private write(strip: Strip, column: number, picture: number): void {
    const { space, scratch } = this;
    const { bins, magnitudes, lambdas } = this.result;
    const start = (strip.firstColumn + column) * bins;
    const count = Math.min(LANES, strip.columns - column) * bins;
    space.kernels.unzip(picture, scratch, space.last);
    magnitudes.set(space.floats(scratch, count), start);
    if (!lambdas || this.plan.rule === 'single') return;
    space.kernels.unzip(this.lambdas, scratch, space.last);
    space.kernels.toBytes(scratch, count);
    lambdas.set(space.bytes(scratch, count), start);
  }

  private setLambdasByPitch(): void {
    const { size, threshold } = this.plan;
    const plane = this.space.floats(this.lambdas, LANES * this.result.bins);
    for (let bin = 0; bin <= size / 2; bin++) {
      const lambda = clamp(Math.log(bin / threshold) / Math.log(size / 16), 0, 0.9);
      plane.fill(lambda, LANES * bin, LANES * (bin + 1));
    }
  }
}
