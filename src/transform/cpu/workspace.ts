import binary from '../../../kernels/analysis/index.ts?wasm';
import { Kernel, type Routines } from '../../dsp/kernel';
import { twiddleTable } from '../twiddles';

/** The columns that one vector holds. */
export const LANES = 4;
export const VECTOR_BYTES = 16;

/** The exports of kernels/analysis, where their parameters are described. */
type AnalysisRoutines = Routines<
  | ('prepare' | 'transform' | 'turn' | 'addPower')
  | ('smooth' | 'power' | 'magnitude' | 'root')
  | ('loudest' | 'whiten' | 'follow')
  | ('measure' | 'roughness' | 'weigh' | 'blend' | 'meanLambda')
  | ('zip' | 'unzip' | 'toBytes' | 'toRows' | 'linesToRows')
  | ('advance' | 'estimateNext' | 'addNear' | 'phase' | 'offset' | 'toShares' | 'gather')
>;

/** The analysis kernels at one frame size. */
export class Workspace extends Kernel<AnalysisRoutines> {
  private static readonly bySize = new Map<number, Workspace>();
  /** The offset of a plane's last bin. A plane holds one value a bin for each lane. */
  readonly last: number;
  readonly planeBytes: number;
  readonly twiddles: number;

  private constructor(readonly size: number) {
    super(binary);
    this.last = (size / 2) * VECTOR_BYTES;
    this.planeBytes = this.last + 4 * VECTOR_BYTES;
    this.twiddles = this.placeFloats(twiddleTable(size));
    this.exports.prepare(size, this.twiddles, this.planes(2));
    this.keep();
  }

  /** This thread's workspace, reset. Nothing may be left in it across an `await`. */
  static of(size: number): Workspace {
    const space = this.bySize.get(size) ?? new Workspace(size);
    this.bySize.set(size, space);
    return space.reset();
  }

  planes(count: number): number {
    return this.reserve(count * this.planeBytes);
  }

  clearPlane(address: number): void {
    this.bytes(address, this.planeBytes).fill(0);
  }

  /** Makes a plane of four columns of bins, by way of `scratch`. */
  setColumns(plane: number, columns: readonly Float32Array[], scratch: number): void {
    const bins = this.size / 2 + 1;
    columns.forEach((column, lane) => this.floats(scratch, LANES * bins).set(column, lane * bins));
    this.exports.zip(scratch, plane, this.last);
  }

  /** Copies out the first `count` columns of a plane, one after another, by way of `scratch`. */
  columnsOf(plane: number, count: number, scratch: number): Float32Array {
    this.exports.unzip(plane, scratch, this.last);
    return this.floats(scratch, count * (this.size / 2 + 1));
  }
}
