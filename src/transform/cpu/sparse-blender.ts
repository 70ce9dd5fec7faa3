import type { Plan } from '../plan';
import { bandWidth, type Survey } from '../strips';
import { LANES, VECTOR_BYTES, type Workspace } from './workspace';

/** Zeros on each side of the survey's sums, where the taps of its outer columns reach. */
const PADDING_COLUMNS = 2 * LANES;

/** The `sparse` rule on the CPU: `measure` every group of a survey, then `blend` the strip's. */
export class SparseBlender {
  private readonly bands: number;
  private readonly bandBytes: number;
  /** Floats, by layer, band and column of the survey. */
  private readonly firstSum: number;
  private readonly sumStride: number;
  /** Vectors, by layer and edge. */
  private readonly weights: number;
  private readonly weightStride: number;
  /** Enough for the triangles of four columns that lie between the survey's, and even. */
  private readonly tapCount: number;
  private readonly taps: number;
  private readonly layerLambdas: number;

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
    private readonly survey: Survey,
  ) {
    const { size, layers } = plan;
    this.bands = size / 2 / bandWidth(size);
    this.bandBytes = bandWidth(size) * VECTOR_BYTES;
    this.sumStride = Math.ceil((survey.columns + 2 * PADDING_COLUMNS) / LANES) * VECTOR_BYTES;
    this.firstSum = space.zeros(layers.length * this.bands * this.sumStride);
    this.weightStride = (this.bands + 1) * VECTOR_BYTES;
    this.weights = space.reserve(layers.length * this.weightStride);
    this.tapCount = 2 * survey.radius + 2 + LANES;
    this.taps = space.reserve(this.tapCount * VECTOR_BYTES);
    this.layerLambdas = space.placeFloats(layers.map(({ lambda }) => lambda));
  }

  /** All that `measure` has found. */
  sums(): Uint8Array<ArrayBuffer> {
    return this.space.bytes(this.firstSum, this.plan.layers.length * this.bands * this.sumStride);
  }

  measure(planes: number, surveyColumn: number): void {
    const { exports: kernels, last, planeBytes } = this.space;
    for (let layer = 0; layer < this.plan.layers.length; layer++) {
      const sums = this.sumAt(layer, surveyColumn);
      kernels.measure(planes + layer * planeBytes, last, this.bandBytes, sums, this.sumStride);
    }
  }

  blend(planes: number, column: number, picture: number, lambdas: number): void {
    const { exports: kernels, last, planeBytes } = this.space;
    const { weights, weightStride, bandBytes } = this;
    const count = this.plan.layers.length;
    this.weigh(column);
    this.space.clearPlane(picture);
    for (let layer = 0; layer < count; layer++) {
      const row = weights + layer * weightStride;
      kernels.blend(planes + layer * planeBytes, row, picture, last, bandBytes);
    }
    kernels.meanLambda(weights, weightStride, count, this.layerLambdas, lambdas, last, bandBytes);
  }

  private weigh(column: number): void {
    const { exports: kernels } = this.space;
    const { radius, first, step } = this.survey;
    const middle = first + column * step;
    const firstTap = Math.floor(middle) - radius;
    const taps = this.space.floats(this.taps, this.tapCount * LANES);
    for (let index = 0; index < taps.length; index++) {
      const distance = firstTap + Math.floor(index / LANES) - (middle + (index % LANES) * step);
      taps[index] = Math.max(0, radius + 1 - Math.abs(distance));
    }
    this.plan.tilts.forEach((tilt, layer) => {
      const sums = this.sumAt(layer, firstTap);
      const row = this.weights + layer * this.weightStride;
      kernels.roughness(sums, this.sumStride, this.bands, this.taps, this.tapCount, tilt, row);
    });
    kernels.weigh(this.weights, this.weightStride, this.plan.layers.length, this.bands);
  }

  private sumAt(layer: number, surveyColumn: number): number {
    const column = PADDING_COLUMNS + surveyColumn;
    const row = this.firstSum + layer * this.bands * this.sumStride;
    return row + column * Float32Array.BYTES_PER_ELEMENT;
  }
}
