import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import type { AnalysisRequest, Spectrogram } from '../analysis';
import { LINE_THICKNESS_BINS, OFFSET_REACH_BINS, type Plan } from '../plan';
import type { StripSource } from '../strip-source';
import type { Strip } from '../strips';
import type { KeptStage } from './kept-stage';
import { readStrips } from './read-source';
import { StripMaker, type GroupWriter } from './strip-maker';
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
  return packedRows(space, strip.columns, edges, strip.plan.angle, (write) =>
    new StripMaker(space, source, strip, write, kept).make(),
  );
}

/** The same of magnitudes that are at hand. Up to three columns are added, to make a multiple of four. */
export function spectrogramRows(
  { columns, bins, magnitudes }: Spectrogram,
  edges: Float32Array,
): RowCells {
  const space = Workspace.of(2 * (bins - 1));
  const [plane, scratch] = [space.planes(1), space.planes(1)];
  const padded = LANES * Math.ceil(columns / LANES);
  const cells = packedRows(space, padded, edges, undefined, (write) => {
    for (let column = 0; column < columns; column += LANES) {
      space.setColumns(
        plane,
        [magnitudes.subarray(column * bins, (column + LANES) * bins)],
        scratch,
      );
      write(column, { magnitudes: plane });
    }
  });
  return { firstColumn: 0, columns: padded, cells };
}

function packedRows(
  space: Workspace,
  columns: number,
  edges: Float32Array,
  angle: Plan['angle'],
  make: (write: GroupWriter) => void,
): Int32Array<ArrayBuffer> {
  const { exports: kernels, size, last } = space;
  const rows = edges.length - 1;
  const rowBytes = columns * Int32Array.BYTES_PER_ELEMENT;
  const edgesAt = space.placeFloats(edges.map((share) => (share * size) / 2));
  const noLambdas = space.zeros(space.planeBytes);
  const cells = space.reserve(rows * rowBytes);
  make((column, { magnitudes, lambdas = noLambdas, angles, places }) => {
    if (angles !== undefined)
      kernels.toShares(angles, last, angle === 'phase' ? Math.PI : OFFSET_REACH_BINS);
    const to = cells + column * Int32Array.BYTES_PER_ELEMENT;
    const layout = [magnitudes, angles ?? lambdas, edgesAt, rows, to, rowBytes];
    if (places === undefined) kernels.toRows(...layout);
    else kernels.linesToRows(...layout, places, LINE_THICKNESS_BINS, size / 2);
  });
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
