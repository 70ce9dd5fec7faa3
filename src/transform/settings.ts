import { InputError } from '../core/errors';
import { clamp } from '../core/numbers';
import { frameSizeNear } from '../dsp/windows';
import {
  ADAPTIVE_RULES,
  FRAME_SIZES,
  QUANTITIES,
  type AnalysisRequest,
  type AnalysisSettings,
} from './analysis';
import { maxPhaseColumn } from './layering';
import { surveyMargin } from './strips';

export const MAX_PASSES = 4;

export const DEFAULT_ANALYSIS: AnalysisSettings = {
  size: 4096,
  passes: 2,
  coupling: { kind: 'adaptive', rule: 'sparse', bias: 0 },
};

/** As long as the default frame is at 48 kHz. */
const AUTO_FRAME_SECONDS = DEFAULT_ANALYSIS.size / 48000;

/** A number of samples, or `auto` for about 85 ms at any rate. */
export type FrameChoice = number | 'auto';

export function frameSizeOf(choice: FrameChoice, sampleRate: number): number {
  if (choice !== 'auto') return choice;
  const size = frameSizeNear(AUTO_FRAME_SECONDS, sampleRate);
  return clamp(size, Math.min(...FRAME_SIZES), Math.max(...FRAME_SIZES));
}

function demand(holds: boolean, rule: string, value: unknown): void {
  if (!holds) throw new InputError(`${rule}, not ${String(value)}.`);
}

/** Throws an `InputError` that names the first setting out of range. */
export function checkSettings(settings: AnalysisSettings): void {
  const {
    size,
    passes,
    coupling,
    singleFrameOrigin = 0,
    quantity = 'magnitude',
    sharpen,
  } = settings;
  const sizes: readonly number[] = FRAME_SIZES;
  demand(sizes.includes(size), `The frame size must be one of ${sizes.join(', ')}`, size);
  const passesFit = Number.isInteger(passes) && passes >= 1 && passes <= MAX_PASSES;
  demand(passesFit, `The passes must be a whole number from 1 to ${MAX_PASSES}`, passes);
  demand(Number.isInteger(singleFrameOrigin), 'A frame must start on a sample', singleFrameOrigin);
  demand(
    QUANTITIES.includes(quantity),
    `The quantity must be one of ${QUANTITIES.join(', ')}`,
    quantity,
  );
  demand(
    !sharpen || quantity === 'magnitude',
    'Only the magnitude can be sharpened',
    `the ${quantity}`,
  );
  if (coupling.kind === 'fixed') {
    const { lambda } = coupling;
    demand(lambda >= 0 && lambda < 1, 'λ must be at least 0 and below 1', lambda);
  } else {
    const { rule, bias } = coupling;
    const rules = ADAPTIVE_RULES.join(', ');
    demand(ADAPTIVE_RULES.includes(rule), `The adaptive rule must be one of ${rules}`, rule);
    demand(Math.abs(bias) <= 1, 'The bias must be from -1 to 1', bias);
  }
}

export function checkRequest(request: AnalysisRequest): void {
  const { startSample, samplesPerColumn, columns } = request;
  checkSettings(request);
  demand(Number.isFinite(startSample), 'A picture must start at a finite sample', startSample);
  const zoomFits = samplesPerColumn >= 1 && Number.isFinite(samplesPerColumn);
  demand(zoomFits, 'A column must span at least one sample', samplesPerColumn);
  demand(Number.isInteger(columns) && columns > 0, 'A picture needs whole columns', columns);
  const longest = maxPhaseColumn(request.size);
  if (request.quantity === 'phase' && samplesPerColumn > longest)
    throw new InputError(
      `A column of over ${longest} samples has no one phase. Ask for more columns, or a shorter span.`,
    );
}

/** How many samples beyond its own, on each side, a column can depend on at any zoom. */
export function analysisMargin({ size, coupling }: AnalysisSettings): number {
  const isSparse = coupling.kind === 'adaptive' && coupling.rule === 'sparse';
  return size + (isSparse ? surveyMargin(size) : 0);
}
