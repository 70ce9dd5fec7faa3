// Shapes found in the picture: by the wand, or by a rule that narrows a selection.
import type { Recording } from '../audio/recording';
import { InputError } from '../core/errors';
import { stepOf, type Job } from '../core/job';
import { clamp, dbToGain, nextPowerOfTwo, range } from '../core/numbers';
import type { Span } from '../core/span';
import type { AnalysisRequest, AnalysisSettings, Spectrogram } from '../transform/analysis';
import type { CpuAnalyser } from '../transform/cpu/analyser';
import { cellsMeeting, type Rule } from './cell-rules';
import { regionBounds, type Cells, type Region } from './region';

const MOST_CELLS = 1 << 21;
const MOST_COLUMNS = 2048;

/** A bitmap that turns on and off more often is coarsened in time. */
const MOST_TURNS = 60_000;

export interface WandRequest {
  readonly channel: number;
  readonly sample: number;
  readonly hz: number;
  readonly toleranceDb: number;
  /** How far in time the shape may grow: what is on screen. */
  readonly span: Span;
  readonly settings: AnalysisSettings;
}

export type { Rule };

type Layout = Omit<AnalysisRequest, 'channel'>;

function layoutOver(span: Span, settings: AnalysisSettings, shortestColumn: number = 1): Layout {
  const mostColumns = Math.min(MOST_COLUMNS, MOST_CELLS / (settings.size / 2));
  const samplesPerColumn = nextPowerOfTwo(
    Math.max(shortestColumn, (span.endSample - span.startSample) / mostColumns),
  );
  const startSample = Math.floor(span.startSample / samplesPerColumn) * samplesPerColumn;
  const columns = Math.max(1, Math.ceil((span.endSample - startSample) / samplesPerColumn));
  return { ...settings, startSample, samplesPerColumn, columns };
}

/** The rows at which `group` columns, taken together, turn on and off. */
function turnsOf(bitmap: Uint8Array, bins: number, firstColumn: number, group: number): number[] {
  const turns: number[] = [];
  const end = Math.min(bitmap.length, (firstColumn + group) * bins);
  for (let bin = 0; bin <= bins; bin++) {
    let votes = 0;
    for (let cell = firstColumn * bins + bin; bin < bins && cell < end; cell += bins)
      votes += bitmap[cell];
    if (2 * votes >= group !== (turns.length % 2 === 1)) turns.push(bin);
  }
  return turns;
}

function cellsOf(bitmap: Uint8Array, layout: Layout, sampleRate: number, group: number = 1): Cells {
  const bins = layout.size / 2 + 1;
  const columns = range(Math.ceil(layout.columns / group)).map((column) =>
    turnsOf(bitmap, bins, column * group, group),
  );
  if (columns.flat().length > MOST_TURNS) return cellsOf(bitmap, layout, sampleRate, 2 * group);
  const isUsed = (turns: number[]): boolean => turns.length > 0;
  const first = Math.max(0, columns.findIndex(isUsed));
  const samplesPerColumn = layout.samplesPerColumn * group;
  return {
    kind: 'cells',
    startSample: layout.startSample + first * samplesPerColumn,
    samplesPerColumn,
    hzPerRow: sampleRate / layout.size,
    columns: columns.slice(first, columns.findLastIndex(isUsed) + 1),
  };
}

/** A cell and those that touch it, corners included. */
function neighbourhood(cell: number, { columns, bins }: Spectrogram): number[] {
  const [column, bin] = [Math.floor(cell / bins), cell % bins];
  const cells: number[] = [];
  for (let x = Math.max(0, column - 1); x <= Math.min(columns - 1, column + 1); x++) {
    for (let y = Math.max(0, bin - 1); y <= Math.min(bins - 1, bin + 1); y++)
      cells.push(x * bins + y);
  }
  return cells;
}

/**
 * The connected cells whose level is within the tolerance of the loudest under the pointer, and
 * one cell more all round, so that the feather falls beside the sound and not on it.
 */
export async function wandShape(
  analyser: CpuAnalyser,
  recording: Recording,
  { channel, sample, hz, toleranceDb, span, settings }: WandRequest,
  job?: Job,
): Promise<Cells> {
  const { sampleRate, frameCount } = recording;
  const within = {
    startSample: Math.max(0, span.startSample),
    endSample: Math.min(frameCount, span.endSample),
  };
  const layout = layoutOver(within, settings);
  const picture = await analyser.analyse(recording, { ...layout, channel }, job);
  const { columns, bins, magnitudes } = picture;
  const column = clamp(
    Math.floor((sample - layout.startSample) / layout.samplesPerColumn),
    0,
    columns - 1,
  );
  const bin = clamp(Math.round((hz * settings.size) / sampleRate), 0, bins - 1);
  const seed = neighbourhood(column * bins + bin, picture).reduce((loudest, cell) =>
    magnitudes[cell] > magnitudes[loudest] ? cell : loudest,
  );
  const [least, most] = [-toleranceDb, toleranceDb].map((db) => magnitudes[seed] * dbToGain(db));

  const bitmap = new Uint8Array(magnitudes.length);
  const frontier = [seed];
  for (let cell = frontier.pop(); cell !== undefined; cell = frontier.pop()) {
    for (const next of neighbourhood(cell, picture)) {
      if (bitmap[next]) continue;
      bitmap[next] = 1;
      if (magnitudes[next] >= least && magnitudes[next] <= most) frontier.push(next);
    }
  }
  return cellsOf(bitmap, layout, sampleRate);
}

/**
 * The cells that meet a rule, over the bounds of a region: intersect the region with it. Of
 * several channels, each cell is judged in the one where it is loudest.
 */
export async function ruleShape(
  analyser: CpuAnalyser,
  recording: Recording,
  region: Region,
  rule: Rule,
  settings: AnalysisSettings,
  job: Job = {},
): Promise<Cells> {
  const bounds = regionBounds(region, recording);
  if (!bounds) throw new InputError('Nothing is selected. Select something to narrow first.');
  // Only the sparse rule chooses λ by what the sound is like.
  const coupling =
    'levelDb' in rule || rule.kind === 'lambda'
      ? settings.coupling
      : ({ kind: 'adaptive', rule: 'sparse', bias: 0 } as const);
  const layout = layoutOver(
    bounds,
    { ...settings, coupling },
    rule.kind === 'lambda' ? rule.samplesPerColumn : 1,
  );
  const bins = settings.size / 2 + 1;
  const [lowBin, highBin] = [bounds.lowHz, bounds.highHz].map(
    (hz) => (hz * settings.size) / recording.sampleRate,
  );

  const bitmap = new Uint8Array(layout.columns * bins);
  const loudest = new Float32Array(bitmap.length);
  for (const [index, channel] of region.channels.entries()) {
    const step = stepOf(job, index / region.channels.length, (index + 1) / region.channels.length);
    const request = { ...layout, channel };
    const picture = await analyser.analyse(recording, request, step);
    const meeting = cellsMeeting(rule, picture, request);
    picture.magnitudes.forEach((magnitude, cell) => {
      const bin = cell % bins;
      if (magnitude < loudest[cell] || bin < lowBin - 1 || bin > highBin + 1) return;
      loudest[cell] = magnitude;
      bitmap[cell] = meeting[cell];
    });
  }
  return cellsOf(bitmap, layout, recording.sampleRate);
}
