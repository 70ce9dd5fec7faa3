import { clamp } from '../../core/numbers';
import { LAYER_COUNT } from '../layering';
import type { StripSource } from '../strip-source';
import { MAX_SURVEY_RADIUS, type Strip, type Survey } from '../strips';
import { AngleMaker, type Planes } from './angle-maker';
import { stageToKeep, type KeptStage, type Stage } from './kept-stage';
import { LayerMaker } from './layer-maker';
import { SparseBlender } from './sparse-blender';
import { LANES, type Workspace } from './workspace';

/**
 * A group of four columns is blended once the survey is past its neighbourhood, so the layers of
 * this many groups are at hand, which is few enough to stay in the processor's cache.
 */
const GROUPS_AT_HAND = MAX_SURVEY_RADIUS / LANES + 1;

export type GroupWriter = (column: number, planes: Planes) => void;

/** Makes one strip in a workspace, from the stage that was kept for it where that still holds. */
export class StripMaker {
  private readonly maker: LayerMaker;
  private readonly blender?: SparseBlender;
  private readonly angles?: AngleMaker;
  private readonly stage?: Stage;
  private readonly groupBytes: number;
  private readonly layers: number;
  private readonly tilts: number;
  private readonly picture: number;
  private readonly lambdas: number;
  private readonly scratch: number;

  constructor(
    private readonly space: Workspace,
    source: StripSource,
    private readonly strip: Strip,
    private readonly write: GroupWriter,
    private readonly kept?: KeptStage,
  ) {
    const { plan, survey } = strip;
    this.maker = new LayerMaker(space, source, strip);
    this.blender = survey && new SparseBlender(space, plan, survey);
    this.angles = plan.angle && new AngleMaker(space, this.maker, source.request, strip);
    this.stage = stageToKeep(source.request, strip);
    this.groupBytes = (this.stage?.planeCount ?? 0) * space.planeBytes;
    this.layers = space.planes(GROUPS_AT_HAND * plan.layers.length);
    this.tilts = space.placeFloats(plan.tilts);
    [this.picture, this.lambdas, this.scratch] = [0, 1, 2].map(() => space.planes(1));
    if (plan.rule === 'pitch') this.setLambdasByPitch();
  }

  make(): void {
    const { kept, stage, strip, blender } = this;
    if (stage && kept?.key === stage.key) return this.makeFrom(kept, stage);
    kept?.clear(this.groupBytes * Math.ceil(strip.columns / LANES));
    if (strip.survey) this.survey(strip.survey);
    if (strip.survey?.step !== 1) {
      for (let column = 0; column < strip.columns; column += LANES) {
        this.maker.loadSpectra(strip, column);
        this.maker.writeLayers(this.layers);
        this.keepAndFinish(column, this.layers);
      }
    }
    if (!kept) return;
    kept.key = stage?.key;
    if (blender) kept.sums = blender.sums().slice();
  }

  private makeFrom({ planes, sums }: KeptStage, stage: Stage): void {
    this.blender?.sums().set(sums);
    for (let column = 0; column < this.strip.columns; column += LANES) {
      const start = (column / LANES) * this.groupBytes;
      this.stageBytes(stage, this.layers).set(planes.subarray(start, start + this.groupBytes));
      if (stage.name === 'spectra') this.maker.writeLayers(this.layers);
      this.finish(column, this.layers);
    }
  }

  /** Where the survey holds the strip's own columns, it finishes them too, from the same layers. */
  private survey(survey: Survey): void {
    const layersAt = (surveyColumn: number): number =>
      this.layers +
      ((surveyColumn / LANES) % GROUPS_AT_HAND) *
        this.strip.plan.layers.length *
        this.space.planeBytes;
    let next = survey.step === 1 ? 0 : Infinity;
    for (let column = 0; column < survey.columns; column += LANES) {
      this.maker.loadSpectra(survey, column);
      this.maker.writeLayers(layersAt(column));
      this.blender?.measure(layersAt(column), column);
      const lastReady =
        column + LANES < survey.columns ? column - survey.first - survey.radius : Infinity;
      for (; next <= lastReady && next < this.strip.columns; next += LANES)
        this.keepAndFinish(next, layersAt(survey.first + next));
    }
  }

  private stageBytes({ name }: Stage, layers: number): Uint8Array {
    return this.space.bytes(name === 'layers' ? layers : this.maker.spectra[0].re, this.groupBytes);
  }

  private keepAndFinish(column: number, layers: number): void {
    const { kept, stage } = this;
    if (stage) kept?.planes.set(this.stageBytes(stage, layers), (column / LANES) * this.groupBytes);
    this.finish(column, layers);
  }

  private finish(column: number, layers: number): void {
    const planes = this.applyRule(column, layers);
    this.write(column, this.angles?.finish(column, planes) ?? planes);
  }

  private applyRule(column: number, layers: number): Planes {
    const { exports: kernels, last, planeBytes } = this.space;
    const { plan } = this.strip;
    const { picture, lambdas } = this;
    if (plan.rule === 'single') return { magnitudes: layers };
    if (plan.average) {
      const plane = this.maker.smooth(plan.average, layers, this.scratch);
      kernels.whiten(layers, plane, plan.threshold * plan.average.gain, lambdas, last);
    }
    if (this.blender) this.blender.blend(layers, column, picture, lambdas);
    else if (plan.rule === 'max')
      kernels.loudest(layers, planeBytes, this.tilts, picture, lambdas, last);
    else kernels.follow(layers, planeBytes, plan.layers.length, picture, lambdas, last);
    return { magnitudes: picture, lambdas };
  }

  private setLambdasByPitch(): void {
    const { size, threshold } = this.strip.plan;
    const plane = this.space.floats(this.lambdas, LANES * (size / 2 + 1));
    for (let bin = 0; bin <= size / 2; bin++) {
      const lambda = Math.log(bin / threshold) / Math.log(size / 16);
      plane.fill(clamp(lambda, 0, 1 - 1 / LAYER_COUNT), LANES * bin, LANES * (bin + 1));
    }
  }
}
