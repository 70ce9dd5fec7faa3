// Which cells of a picture meet a rule.
import { dbToGain } from '../core/numbers';
import type { AnalysisRequest, Spectrogram } from '../transform/analysis';
import { isWithin, type LambdaRange } from '../transform/lambda-range';

export type Rule =
  | { readonly kind: 'above' | 'below'; readonly levelDb: number }
  | { readonly kind: 'tonal' | 'transient' }
  /** The λ that a cell chooses depends on the zoom, so the rule names the picture's. */
  | ({ readonly kind: 'lambda'; readonly samplesPerColumn: number } & LambdaRange);

/** Out of 255. A tone chooses less at every zoom. */
const HIGHEST_TONAL_LAMBDA = 0.4 * 255;

/**
 * Noise chooses a λ too, from low when zoomed out to high when zoomed in. So a cell must also stand
 * this many times above the median around it, which one cell of noise in 500 does.
 */
const PROMINENCE = 3;
const LEAST_NEIGHBOURS = 32;

/** Marks the prominent cells of one line of the picture, in stretches of about `neighbours`. */
function markProminent(
  marks: Uint8Array,
  magnitudes: Float32Array,
  line: { first: number; stride: number; count: number },
  neighbours: number,
): void {
  const stretches = Math.max(1, Math.floor(line.count / neighbours));
  for (let stretch = 0; stretch < stretches; stretch++) {
    const from = Math.floor((stretch * line.count) / stretches);
    const levels = new Float32Array(Math.floor(((stretch + 1) * line.count) / stretches) - from);
    const first = line.first + from * line.stride;
    for (let n = 0; n < levels.length; n++) levels[n] = magnitudes[first + n * line.stride];
    const least = PROMINENCE * levels.toSorted()[(levels.length - 1) >> 1];
    for (let n = 0; n < levels.length; n++)
      marks[first + n * line.stride] = Number(levels[n] > least);
  }
}

function tonalCells({ columns, bins, magnitudes, lambdas }: Spectrogram): Uint8Array {
  const marks = new Uint8Array(magnitudes.length);
  for (let column = 0; column < columns; column++)
    markProminent(
      marks,
      magnitudes,
      { first: column * bins, stride: 1, count: bins },
      LEAST_NEIGHBOURS,
    );
  return marks.map((mark, cell) => ((lambdas?.[cell] ?? 0) <= HIGHEST_TONAL_LAMBDA ? mark : 0));
}

function transientCells(picture: Spectrogram, columnsPerFrame: number): Uint8Array {
  const { columns, bins, magnitudes } = picture;
  const marks = new Uint8Array(magnitudes.length);
  const neighbours = Math.max(LEAST_NEIGHBOURS, 2 * columnsPerFrame);
  for (let bin = 0; bin < bins; bin++)
    markProminent(marks, magnitudes, { first: bin, stride: bins, count: columns }, neighbours);
  const tonal = tonalCells(picture);
  return marks.map((mark, cell) => (tonal[cell] ? 0 : mark));
}

/** 1 for each cell that meets the rule, and 0 for the rest. */
export function cellsMeeting(
  rule: Rule,
  picture: Spectrogram,
  request: AnalysisRequest,
): Uint8Array {
  if (rule.kind === 'lambda') {
    const lambdas = picture.lambdas ?? new Uint8Array(picture.magnitudes.length);
    return lambdas.map((lambda) => Number(isWithin(rule, lambda)));
  }
  if (rule.kind === 'tonal') return tonalCells(picture);
  if (!('levelDb' in rule)) return transientCells(picture, request.size / request.samplesPerColumn);
  const level = dbToGain(rule.levelDb);
  const { magnitudes } = picture;
  return new Uint8Array(magnitudes.length).map((_, cell) =>
    Number(magnitudes[cell] >= level === (rule.kind === 'above')),
  );
}
