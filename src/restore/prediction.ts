import {
  autocorrelation,
  correlate,
  predictorFromLags,
  type Predictor,
  type Samples,
} from './kernel';

/** No sound is taken to be more predictable than the rounding of 20-bit samples. */
export const LEAST_POWER = 1e-13;

/** White noise this far below the signal keeps a filter short where a band is empty. */
const NOISE_FLOOR = 1e-9;

const windows = new Map<number, Float64Array>();

/** A Hann window whose squares sum to 1. */
function taper(length: number): Float64Array {
  const known = windows.get(length);
  if (known) return known;
  const scale = Math.sqrt(8 / (3 * length));
  const window = Float64Array.from(
    { length },
    (_, n) => scale * Math.sin((Math.PI * (n + 0.5)) / length) ** 2,
  );
  if (windows.size >= 64) windows.clear();
  windows.set(length, window);
  return window;
}

/** The autocovariance of a stretch of sound, weighted towards its middle. */
export function lagsOf(samples: Samples, order: number): Float64Array {
  return autocorrelation(samples, order, taper(samples.length));
}

export function fitToLags(lags: Float64Array): Predictor {
  lags[0] += NOISE_FLOOR * lags[0] + LEAST_POWER;
  return predictorFromLags(lags);
}

export function fitPredictor(samples: Samples, order: number): Predictor {
  return fitToLags(lagsOf(samples, order));
}

/** The error in predicting each of the samples `from` .. `to` − 1 from those before it. */
export function forwardError(
  model: Predictor,
  samples: Samples,
  from: number,
  to: number,
): Float64Array {
  return correlate(model.taps, samples.subarray(from - model.order, to));
}
