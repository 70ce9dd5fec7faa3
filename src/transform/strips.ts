// Cuts a request into strips of bounded size, and places the survey that `sparse` needs round each.
import type { RecordingShape } from '../audio/recording';
import { clamp } from '../core/numbers';
import type { AnalysisRequest } from './analysis';
import type { Plan } from './plan';

/** Zoomed in, the survey keeps to this grid, so that λ does not depend on the zoom or the tile. */
const SURVEY_HOP = 32;
const SURVEY_SAMPLES = 256;
const LEAST_SURVEY_RADIUS = 4;
export const MOST_SURVEY_RADIUS = SURVEY_SAMPLES / SURVEY_HOP;

export type ColumnRun = Pick<AnalysisRequest, 'startSample' | 'samplesPerColumn' | 'columns'>;

/** The columns in which the layers' roughness is measured. */
export interface Survey extends ColumnRun {
  /** Roughness is averaged under a triangle that is zero `radius + 1` columns from its middle. */
  readonly radius: number;
  /** The strip's column j lies at the survey's column `first + j · step`. */
  readonly first: number;
  /** 1 where the strip's columns are among the survey's. `first` is then a multiple of four. */
  readonly step: number;
}

export interface Strip extends ColumnRun {
  /** Its place in the request. */
  readonly firstColumn: number;
  readonly survey?: Survey;
}

/** The bins of a band, in which roughness is measured. */
export function bandWidth(size: number): number {
  return Math.max(16, size / 512);
}

/** How far beyond a column, in samples, its survey can reach. None is made past size/2 a column. */
export function surveyMargin(size: number): number {
  return (LEAST_SURVEY_RADIUS + 1) * Math.max(size / 2, 2 * SURVEY_HOP);
}

/** The most columns that a strip of `columns`, or its survey, can have. */
export function surveyRoom(columns: number): number {
  return columns + 2 * MOST_SURVEY_RADIUS + 2;
}

/** Leaves out columns that lie so far past the recording's ends that they are silent. */
export function* stripsOf(
  { frameCount }: RecordingShape,
  request: AnalysisRequest,
  { size, rule }: Plan,
  mostColumns: number,
): Generator<Strip> {
  const { startSample, samplesPerColumn, columns, draft } = request;
  const columnAt = (sample: number): number =>
    clamp((sample - startSample) / samplesPerColumn, 0, columns);
  const end = Math.ceil(columnAt(frameCount + size));
  for (
    let firstColumn = Math.floor(columnAt(-size));
    firstColumn < end;
    firstColumn += mostColumns
  ) {
    const run = {
      startSample: startSample + firstColumn * samplesPerColumn,
      samplesPerColumn,
      columns: Math.min(mostColumns, end - firstColumn),
    };
    const leastHop = draft ? 2 * SURVEY_HOP : SURVEY_HOP;
    yield { ...run, firstColumn, survey: rule === 'sparse' ? surveyOf(run, leastHop) : undefined };
  }
}

function surveyOf(run: ColumnRun, leastHop: number): Survey {
  const hop = Math.max(leastHop, run.samplesPerColumn);
  const radius = hop < 2 * SURVEY_HOP ? MOST_SURVEY_RADIUS : LEAST_SURVEY_RADIUS;
  const step = run.samplesPerColumn / hop;
  const lead = (run.samplesPerColumn - hop) / 2;
  const origin = step === 1 ? run.startSample : hop * Math.floor((run.startSample + lead) / hop);
  const first = radius + (run.startSample - origin + lead) / hop;
  const columns = Math.ceil(first + (run.columns - 1) * step) + radius + 1;
  return {
    startSample: origin - radius * hop,
    samplesPerColumn: hop,
    columns,
    radius,
    first,
    step,
  };
}
