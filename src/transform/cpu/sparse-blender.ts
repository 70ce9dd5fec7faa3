import type { Plan } from '../plan';
import { bandWidth, MOST_SURVEY_RADIUS, type Survey } from '../strips';
import { LANES, VECTOR_BYTES, type Workspace } from './workspace';

/** The `sparse` rule on the CPU: `measure` every group of a survey, then `blend` the strip's. */
export class SparseBlender {
  private readonly bands: number;
  private readonly bandBytes: number;
  /** Floats, by layer, band and column of the survey. */
  private readonly sums: number;
  private readonly sumStride: number;
  /** Vectors, by layer and edge. */
  private readonly weights: number;
  private readonly weightStride: number;
  private readonly taps: number;
  private readonly layerLambdas: number;

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    mostSurveyColumns: number,
  ) {
    const { size, layers } = plan;
    this.bands = size / 2 / bandWidth(size);
    this.bandBytes = bandWidth(size) * VECTOR_BYTES;
    this.sumStride = (Math.ceil(mostSurveyColumns / LANES) + 2) * VECTOR_BYTES;
    const sumBytes = layers.length * this.bands * this.sumStride;
    this.sums = space.reserve(sumBytes);
    // Taps of zero weight read a little past the survey, and must find numbers there.
    space.bytes(this.sums, sumBytes).fill(0);
    this.weightStride = (this.bands + 1) * VECTOR_BYTES;
    this.weights = space.reserve(layers.length * this.weightStride);
    this.taps = space.reserve(tapCount(MOST_SURVEY_RADIUS) * VECTOR_BYTES);
    this.layerLambdas = space.place(Float32Array.from(layers, ({ lambda }) => lambda));
  }

  measure(planes: number, surveyColumn: number): void {
    const { kernels, last, planeBytes } = this.space;
    for (let layer = 0; layer < this.plan.layers.length; layer++) {
      const sums = this.sumAt(layer, surveyColumn);
      kernels.measure(planes + layer * planeBytes, last, this.bandBytes, sums, this.sumStride);
    }
  }

  blend(planes: number, survey: Survey, column: number, picture: number, lambdas: number): void {
    const { kernels, last, planeBytes } = this.space;
    const { weights, weightStride, bandBytes } = this;
    const count = this.plan.layers.length;
    this.weigh(survey, column);
    this.space.clearPlane(picture);
    for (let layer = 0; layer < count; layer++)
      kernels.blend(
        planes + layer * planeBytes,
        weights + layer * weightStride,
        picture,
        last,
        bandBytes,
      );
    kernels.meanLambda(weights, weightStride, count, this.layerLambdas, lambdas, last, bandBytes);
  }

  private weigh({ radius, first, step }: Survey, column: number): void {
    const { kernels } = this.space;
    const { layers } = this.plan;
    const middle = first + column * step;
    const firstTap = Math.floor(middle) - radius;
    const count = tapCount(radius);
    const taps = this.space.floats(this.taps, count * LANES);
    for (let index = 0; index < taps.length; index++) {
      const distance = firstTap + Math.floor(index / LANES) - (middle + (index % LANES) * step);
      taps[index] = Math.max(0, radius + 1 - Math.abs(distance));
    }
    layers.forEach(({ handicap }, layer) => {
      const sums = this.sumAt(layer, firstTap);
      const row = this.weights + layer * this.weightStride;
      kernels.roughness(sums, this.sumStride, this.bands, this.taps, count, handicap, row);
    });
    kernels.weigh(this.weights, this.weightStride, layers.length, this.bands);
  }

  private sumAt(layer: number, surveyColumn: number): number {
    return this.sums + layer * this.bands * this.sumStride + 4 * surveyColumn;
  }
}

/** Enough for the triangles of four columns that lie between the survey's, and even. */
function tapCount(radius: number): number {
  return 2 * radius + 2 + LANES;
}
