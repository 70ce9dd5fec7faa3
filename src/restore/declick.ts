// Takes bursts out of a sound. A burst is treated as noise added to the music and not as a gap,
// so the samples under its faint edges still count as evidence of the music.
import { firstEndingAfter, spansBetween, widened, type Span } from '../core/span';
import { burg } from '../dsp/autoregression';
import { localPower, meanSquare, quantile } from '../dsp/statistics';
import { autocorrelation, correlate, solveToeplitzPlusBand, type Predictor } from './kernel';
import { fitPredictor, fitToLags, forwardError, lagsOf, LEAST_POWER } from './prediction';
import { cellLength, scanOrder } from './scan';

/** In cells of 0.18 ms: orders 95 and 383 at 44.1 kHz, fitted to 46 and 93 ms of sound. */
const ROUGH_ORDER_CELLS = 12;
const FINE_ORDER_CELLS = 48;
const ROUGH_SIDE_CELLS = 128;
const FINE_SIDE_CELLS = 256;

/** A click is a spiky drive through two low-pass poles, much like a disc's playback equaliser. */
const POLES_HZ = [500, 4800];
/** The drive's variance is never below this share of its mean. */
const DRIVE_FLOOR = 1e-4;
/** A model predicts the sound it was fitted to better than the sound under the burst. */
const MODEL_OPTIMISM = 2;

/** A learnt waveform is taken to miss its click by about this share. */
const LEFT_SHARE = 0.1;
/** A short model says little, so the estimate needs this many rounds to close in on the click. */
const CROWD_ROUNDS = 3;

/** How far `removeBursts` reads on either side of a span. */
export function burstContext(sampleRate: number): number {
  return FINE_SIDE_CELLS * cellLength(sampleRate);
}

/** The taps that turn a click back into its drive, in the order that `correlate` takes. */
function driveFilter(sampleRate: number): Float64Array {
  const [slow, fast] = POLES_HZ.map((hz) => Math.exp((-2 * Math.PI * hz) / sampleRate));
  return Float64Array.of(slow * fast, -slow - fast, 1);
}

export function padded(click: Float64Array): Float64Array {
  const withZeros = new Float64Array(click.length + 4);
  withZeros.set(click, 2);
  return withZeros;
}

/** What a model of the music makes of a click c in a span: |A(x − c)|² = cᵀRc − 2·cᵀg + a constant. */
export interface ClickEvidence {
  /** g = AᵀAx, where A is the music's prediction-error filter. */
  readonly gradient: Float64Array;
  /** The first row of R = AᵀA. */
  readonly coupling: Float64Array;
  /** σ². */
  readonly errorPower: number;
}

export function clickEvidence(samples: Float32Array, span: Span, model: Predictor): ClickEvidence {
  const { startSample, endSample } = span;
  const error = forwardError(model, samples, startSample, endSample + model.order);
  return {
    gradient: correlate(model.taps.toReversed(), error),
    coupling: autocorrelation(model.taps, endSample - startSample - 1),
    errorPower: model.errorPower,
  };
}

/**
 * The click c that minimises |A(x − c)|² / σ² + Σ (Dc)ₙ² / vₙ, where D is the drive filter. Each
 * round takes the variances v from the last estimate, beginning with `guess`, which has two more
 * samples at either end.
 */
export function estimateClick(
  { gradient, coupling, errorPower }: ClickEvidence,
  sampleRate: number,
  guess: Float64Array | Float32Array,
  rounds: number,
): Float64Array {
  const size = gradient.length;
  const filter = driveFilter(sampleRate);
  const radius = Math.ceil(0.75 * cellLength(sampleRate));
  let click: Float64Array = new Float64Array(size);
  for (let round = 0; round < rounds; round++) {
    const drive = correlate(filter, round === 0 ? guess : padded(click));
    const floor = DRIVE_FLOOR * meanSquare(drive) + LEAST_POWER;
    const weights = localPower(drive, radius);
    for (let n = 0; n < weights.length; n++)
      weights[n] = (MODEL_OPTIMISM * errorPower) / (weights[n] + floor);
    click = solveToeplitzPlusBand(coupling, filter, weights, gradient)?.x ?? click;
  }
  return click;
}

function subtract(samples: Float32Array, startSample: number, click: Float64Array): void {
  for (let n = 0; n < click.length; n++) samples[startSample + n] -= click[n];
}

/** A model of `side` samples on each side of a span, which a burst within it cannot spoil. */
export function modelAround(
  samples: Float32Array,
  span: Span,
  side: number,
  order: number,
): Predictor {
  const { startSample, endSample } = span;
  const lags = lagsOf(samples.subarray(startSample - side, startSample), order);
  const lagsAfter = lagsOf(samples.subarray(endSample, endSample + side), order);
  for (let lag = 0; lag <= order; lag++) lags[lag] = (lags[lag] + lagsAfter[lag]) / 2;
  return fitToLags(lags);
}

function roughClick(samples: Float32Array, sampleRate: number, span: Span): Float64Array {
  const { startSample, endSample } = span;
  const cell = cellLength(sampleRate);
  const model = modelAround(samples, span, ROUGH_SIDE_CELLS * cell, ROUGH_ORDER_CELLS * cell - 1);
  const everything = samples.subarray(startSample - 2, endSample + 2);
  return estimateClick(clickEvidence(samples, span, model), sampleRate, everything, 1);
}

/** A span to repair. */
export interface DamagedSpan extends Span {
  /** What has been subtracted already. What is left of the click is taken to be a faint copy of it. */
  readonly waveform?: readonly number[];
}

interface Draft {
  readonly span: Span;
  readonly damaged: Float32Array;
  readonly isCrowded?: boolean;
  click: Float64Array;
}

/** A first estimate among neighbours, from a short model of the sound between them all. */
function crowdedClick(
  samples: Float32Array,
  sampleRate: number,
  span: Span,
  crowd: readonly Span[],
): Float64Array {
  const window = widened(span, ROUGH_SIDE_CELLS * cellLength(sampleRate));
  const runs = spansBetween(crowd, window).map(
    (run) => new Float64Array(samples.subarray(run.startSample, run.endSample)),
  );
  const order = Math.min(scanOrder(sampleRate), Math.max(...runs.map(({ length }) => length)) >> 1);
  if (order < 2) return roughClick(samples, sampleRate, span);
  const long = runs.filter(({ length }) => length > order);
  const taps = burg(long, order).reverse();
  const errors = Float64Array.from(long, (run) => meanSquare(correlate(taps, run)));
  const model = { taps, order: taps.length - 1, errorPower: quantile(errors, 0.5) + LEAST_POWER };
  const everything = samples.subarray(span.startSample - 2, span.endSample + 2);
  return estimateClick(clickEvidence(samples, span, model), sampleRate, everything, CROWD_ROUNDS);
}

/**
 * Repairs spans that are in order and do not overlap, in place. All are repaired roughly before any
 * is repaired well, so that no fine model is fitted to a neighbour's click.
 */
export function removeBursts(
  samples: Float32Array,
  sampleRate: number,
  spans: readonly DamagedSpan[],
  refineCrowds: boolean,
): void {
  const order = FINE_ORDER_CELLS * cellLength(sampleRate) - 1;
  const side = burstContext(sampleRate);
  const crowdOf = (span: Span): Span[] => {
    const { startSample, endSample } = widened(span, ROUGH_SIDE_CELLS * cellLength(sampleRate));
    return spans
      .slice(firstEndingAfter(spans, startSample), firstEndingAfter(spans, endSample) + 1)
      .filter((other) => other.startSample < endSample);
  };
  const drafts = spans.map((span): Draft => {
    const damaged = samples.slice(span.startSample, span.endSample);
    if (span.waveform)
      return { span, damaged, click: Float64Array.from(span.waveform, (x) => LEFT_SHARE * x) };
    const crowd = refineCrowds ? crowdOf(span) : [];
    const click =
      crowd.length > 1
        ? crowdedClick(samples, sampleRate, span, crowd)
        : roughClick(samples, sampleRate, span);
    subtract(samples, span.startSample, click);
    return { span, damaged, click, isCrowded: crowd.length > 1 };
  });
  // What a rough repair leaves of its neighbours still spoils the first fine model of a crowd.
  for (const draft of [...drafts, ...drafts.filter(({ isCrowded }) => isCrowded)]) {
    const { span, damaged, click } = draft;
    const middle = (span.startSample + span.endSample) >> 1;
    const model = fitPredictor(samples.subarray(middle - side, middle + side), order);
    samples.set(damaged, span.startSample);
    draft.click = estimateClick(clickEvidence(samples, span, model), sampleRate, padded(click), 2);
    subtract(samples, span.startSample, draft.click);
  }
}
