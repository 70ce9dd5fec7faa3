// A picture is made in strips of columns. `sparse` also needs a survey of the columns round each.
import type { RecordingShape } from '../audio/recording';
import { clamp } from '../core/numbers';
import { widened, type Span } from '../core/span';
import type { AnalysisRequest, AnalysisSettings } from './analysis';
import { isWide } from './layering';
import { planOf, type Plan } from './plan';

export const STRIP_COLUMNS = 128;

/** Zoomed in, the survey keeps to this grid, so that λ does not depend on the zoom or the strip. */
const SURVEY_HOP = 32;
const SURVEY_SAMPLES = 256;
const MIN_SURVEY_RADIUS = 4;
export const MAX_SURVEY_RADIUS = SURVEY_SAMPLES / SURVEY_HOP;

/** The most columns that a strip, or its survey, can have. */
export const MAX_SURVEY_COLUMNS = STRIP_COLUMNS + 2 * MAX_SURVEY_RADIUS + 2;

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

/** What an engine makes at one go. */
export interface Strip extends ColumnRun {
  readonly plan: Plan;
  /** How many columns of the exact strip each of these stands for. Above 1, it is a draft. */
  readonly stride: number;
  readonly survey?: Survey;
}

/** The bins of a band, in which roughness is measured. */
export function bandWidth(size: number): number {
  return Math.max(16, size / 512);
}

/** How far beyond a column, in samples, its survey can reach. None is made past size/2 a column. */
export function surveyMargin(size: number): number {
  return (MIN_SURVEY_RADIUS + 1) * Math.max(size / 2, 2 * SURVEY_HOP);
}

/** The samples that a run's frames can reach, under any rule and at any stride. */
export function reachOf(run: ColumnRun, size: number): Span {
  const { startSample, samplesPerColumn, columns } = run;
  const hop = Math.max(SURVEY_HOP, samplesPerColumn);
  const survey = samplesPerColumn > size / 2 ? 0 : (surveyRadius(hop) + 2) * hop;
  const endSample = Math.ceil(startSample + columns * samplesPerColumn);
  return widened({ startSample: Math.floor(startSample), endSample }, Math.ceil(survey) + size / 2);
}

/** Cuts a request into strips, less those that lie so far past the ends that they are silent. */
export function* stripRequests(
  { frameCount }: RecordingShape,
  request: AnalysisRequest,
): Generator<[firstColumn: number, AnalysisRequest]> {
  const { size, startSample, samplesPerColumn, columns } = request;
  const columnAt = (sample: number): number =>
    clamp((sample - startSample) / samplesPerColumn, 0, columns);
  const end = Math.ceil(columnAt(frameCount + size));
  const begin = STRIP_COLUMNS * Math.floor(columnAt(-size) / STRIP_COLUMNS);
  for (let first = begin; first < end; first += STRIP_COLUMNS) {
    const start = startSample + first * samplesPerColumn;
    yield [
      first,
      { ...request, startSample: start, columns: Math.min(STRIP_COLUMNS, columns - first) },
    ];
  }
}

/** The strip of a run of columns, or with a `stride` that divides their number, its draft. */
export function stripOf(
  exact: ColumnRun & Pick<AnalysisRequest, 'draft'>,
  settings: AnalysisSettings,
  stride: number = 1,
): Strip {
  const samplesPerColumn = exact.samplesPerColumn * stride;
  const run = { startSample: exact.startSample, samplesPerColumn, columns: exact.columns / stride };
  // One λ can lengthen its window to a draft's columns, and so keep the attacks between them.
  // A rule would lose layers by that, and the draft would not look like the picture.
  const lengthens = settings.coupling.kind === 'fixed' && !isWide({ ...exact, ...settings });
  const planned = lengthens ? Math.min(samplesPerColumn, settings.size) : exact.samplesPerColumn;
  const draft = exact.draft || stride > 1;
  const plan = planOf({ ...settings, samplesPerColumn: planned, draft });
  return {
    ...run,
    plan,
    stride,
    survey: plan.rule === 'sparse' ? surveyOf(run, stride) : undefined,
  };
}

/** Whether a strip's spectra are the RMS of several, and so have no phase. */
export function isAveraged(
  source: ColumnRun & { readonly size: number },
  { plan }: Strip,
): boolean {
  return isWide(source) || plan.slotsPerColumn > 1;
}

function surveyRadius(hop: number): number {
  return hop < 2 * SURVEY_HOP ? MAX_SURVEY_RADIUS : MIN_SURVEY_RADIUS;
}

function surveyOf(run: ColumnRun, stride: number): Survey {
  const hop = Math.max(SURVEY_HOP, run.samplesPerColumn);
  const step = run.samplesPerColumn / hop;
  // A draft has so few columns that it surveys none but its own.
  if (stride > 1 && step === 1)
    return { ...run, radius: Math.ceil(MIN_SURVEY_RADIUS / stride), first: 0, step };
  const radius = surveyRadius(hop);
  const lead = (run.samplesPerColumn - hop) / 2;
  const origin = step === 1 ? run.startSample : hop * Math.floor((run.startSample + lead) / hop);
  const first = radius + (run.startSample - origin + lead) / hop;
  const columns = Math.ceil(first + (run.columns - 1) * step) + radius + 1;
  const startSample = origin - radius * hop;
  return { startSample, samplesPerColumn: hop, columns, radius, first, step };
}
