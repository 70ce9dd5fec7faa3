// A matched filter for a click of known shape, in sound that a model of the music has whitened.
import type { Recording } from '../../audio/recording';
import { shifted, widened, type Span } from '../../core/span';
import { solveToeplitz } from '../../dsp/autoregression';
import { windowedSinc } from '../../dsp/sinc';
import { dot, indexOfLargest, localPower, powerToDb, quantile } from '../../dsp/statistics';
import { burstContext, clickEvidence, estimateClick, modelAround, padded } from '../declick';
import type { ClickEvidence } from '../declick';
import type { Click, Pulse } from '../defect';
import { readExcerpt } from '../excerpt';
import { autocorrelation, correlate } from '../kernel';
import { forwardError, LEAST_POWER } from '../prediction';
import { cellLength } from '../scan';
import { knotSpacing, subtractSpline } from '../tail/knots';
import { addScaled } from '../tail/whitening';

/** Order 255 at 44.1 kHz. */
const ORDER_CELLS = 32;
/** A return falls anywhere between two samples, so these delays are tried. */
const DELAYS = [0, 0.25, 0.5, 0.75];
const DELAY_FILTER = { radius: 8, rejectionDb: 60 };
/** Music that is not quite as its model says leaves up to this much a sample, where noise leaves 1. */
const MUSIC_MISFIT = 2;
/** A shape that explains less of a click than this share is another click's. */
const LEAST_LIKENESS = 0.5;
const LEARNING_ROUNDS = 3;

/** A window of sound in which a click is sought. */
export interface Sighting extends Span, ClickEvidence {
  readonly channel: number;
  readonly samples: Float32Array;
}

export interface Match extends Span {
  readonly sighting: Sighting;
  readonly delay: number;
  readonly scale: number;
  /** The filter's output, in standard deviations of what the music alone would give. */
  readonly score: number;
  /** Whether the shape explains most of what stands out from the music there. */
  readonly isAlike: boolean;
}

/** `pulse` is one in the window, whose tail is taken away first. */
export async function sight(
  recording: Recording,
  channel: number,
  window: Span,
  pulse?: Pulse,
): Promise<Sighting> {
  const { sampleRate } = recording;
  const [cell, side] = [cellLength(sampleRate), burstContext(sampleRate)];
  const { samples, startSample: origin } = await readExcerpt(
    recording,
    channel,
    widened(window, side),
  );
  if (pulse)
    subtractSpline(
      samples,
      knotSpacing(sampleRate),
      pulse.tail.startSample - origin,
      pulse.tail.knots,
    );
  const span = shifted(window, -origin);
  const model = modelAround(samples, span, side, ORDER_CELLS * cell - 1);
  // The error near the window says more than that of the sound which the model was fitted to.
  const near = widened(span, side / 4);
  const powers = localPower(forwardError(model, samples, near.startSample, near.endSample), cell);
  return {
    ...window,
    ...clickEvidence(samples, span, model),
    errorPower: quantile(powers, 0.5) + LEAST_POWER,
    channel,
    samples: samples.subarray(span.startSample, span.endSample),
  };
}

/** The same span of the values, made later by a fraction of a sample. */
function delayed(values: Float64Array, delay: number): Float64Array {
  if (delay === 0) return values;
  const { radius, rejectionDb } = DELAY_FILTER;
  const response = windowedSinc(1, radius, rejectionDb);
  const taps = new Float64Array(2 * radius + 1).map((_, n) => response(radius - n - delay));
  const withZeros = new Float64Array(values.length + 2 * radius);
  withZeros.set(values, radius);
  return correlate(taps, withZeros);
}

/** Where in the window, and how large, the shape is likeliest. Its sign is kept. */
export function matchShape(shape: Float64Array, sighting: Sighting): Match {
  const { length } = shape;
  const { gradient, errorPower } = sighting;
  const coupling = sighting.coupling.slice(0, length);
  const { at, ...best } = DELAYS.map((delay) => {
    const moved = delayed(shape, delay);
    const lags = autocorrelation(moved, length - 1);
    const energy = 2 * dot(lags, coupling) - lags[0] * coupling[0];
    const products = correlate(moved, gradient);
    const at = indexOfLargest(products);
    const scale = products[at] / energy;
    return { at, delay, scale, score: scale * Math.sqrt(energy / errorPower) || 0 };
  }).reduce((a, b) => (b.score > a.score ? b : a));
  const own = gradient.subarray(at, at + length);
  const anyShape = dot(own, solveToeplitz(coupling, own)) / errorPower;
  const unexplained = anyShape - best.score ** 2 - MUSIC_MISFIT * length;
  return {
    ...best,
    ...shifted({ startSample: at, endSample: at + length }, sighting.startSample),
    sighting,
    isAlike: best.score > 0 && best.score ** 2 >= LEAST_LIKENESS * (best.score ** 2 + unexplained),
  };
}

/** The click that fills a sighting's window, from that sighting alone. */
export function shapeIn(sighting: Sighting, sampleRate: number): Float64Array {
  const guess = padded(Float64Array.from(sighting.samples));
  return estimateClick(sighting, sampleRate, guess, LEARNING_ROUNDS);
}

/** The shape that best explains all its matches. Each tells most where its music is quietest. */
export function refinedShape(
  shape: Float64Array,
  matches: readonly Match[],
  sampleRate: number,
): Float64Array {
  const [gradient, coupling] = [shape.map(() => 0), shape.map(() => 0)];
  for (const { sighting, startSample, delay, scale } of matches) {
    const aligned = delayed(sighting.gradient, -delay).subarray(startSample - sighting.startSample);
    addScaled(gradient, aligned, scale / sighting.errorPower);
    addScaled(coupling, sighting.coupling, scale ** 2 / sighting.errorPower);
  }
  const evidence = { gradient, coupling, errorPower: 1 };
  return estimateClick(evidence, sampleRate, padded(shape), LEARNING_ROUNDS);
}

/** Five digits are 100 dB, and keep a project small. */
export function storedWaveform(values: Float64Array): number[] {
  return Array.from(values, (value) => Number(value.toPrecision(5)));
}

export function clickOf(shape: Float64Array, match: Match): Click {
  const { sighting, startSample, delay, scale, score } = match;
  const waveform = storedWaveform(delayed(shape, delay).map((value) => scale * value));
  return {
    kind: 'click',
    channel: sighting.channel,
    startSample,
    endSample: match.endSample,
    strength: Math.round(10 * powerToDb(score ** 2)) / 10,
    waveform,
  };
}
