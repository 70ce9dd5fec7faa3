import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import type { AnalysisRequest } from '../analysis';
import type { StripSource } from '../strip-source';
import type { Strip } from '../strips';
import type { KeptStage } from './kept-stage';
import { readStrips } from './read-source';
import { StripMaker } from './strip-maker';
import { LANES, Workspace } from './workspace';

export interface RowCells {
  readonly firstColumn: number;
  readonly columns: number;
  readonly cells: Int32Array;
}

/**
 * A strip as the rows of a screen, whose edges are shares of Nyquist from the top down. The result
 * is packed cells at `row · columns + column`. The columns must be a multiple of four.
 */
export function stripRows(
  source: StripSource,
  strip: Strip,
  edges: Float32Array,
  kept?: KeptStage,
): Int32Array<ArrayBuffer> {
  const space = Workspace.of(strip.plan.size);
  const rows = edges.length - 1;
  const rowBytes = strip.columns * Int32Array.BYTES_PER_ELEMENT;
  const edgesAt = space.placeFloats(edges.map((share) => (share * space.size) / 2));
  const noLambdas = space.zeros(space.planeBytes);
  const cells = space.reserve(rows * rowBytes);
  const write = (column: number, magnitudes: number, lambdas: number = noLambdas): void => {
    const to = cells + column * Int32Array.BYTES_PER_ELEMENT;
    space.exports.toRows(magnitudes, lambdas, edgesAt, rows, to, rowBytes);
  };
  new StripMaker(space, source, strip, write, kept).make();
  return new Int32Array(space.bytes(cells, rows * rowBytes).slice().buffer);
}

/** The same from a recording, strip by strip. The last may have a few columns more than were asked for. */
export async function* analyseRows(
  recording: Recording,
  request: AnalysisRequest,
  edges: Float32Array,
  job: Job = {},
): AsyncGenerator<RowCells> {
  const columns = LANES * Math.ceil(request.columns / LANES);
  for await (const [firstColumn, source, strip] of readStrips(
    recording,
    { ...request, columns },
    job,
  )) {
    yield { firstColumn, columns: strip.columns, cells: stripRows(source, strip, edges) };
  }
}
