import { alphaOf, coupled, levelGain, toneVariance } from './windows';

/** The kernels know these by their places in the list. */
export const SMOOTHED_QUANTITIES = ['phasor', 'magnitude', 'power'] as const;

/**
 * One column's magnitudes at one λ. A quantity of the spectrum goes through
 * y[k] = x[k] + decay·y[k − 1], up and down once a pass. The result's magnitude is multiplied by
 * `gain`, after taking the root of a power.
 */
export interface Layer {
  readonly lambda: number;
  /** The plan's window whose spectrum is smoothed. */
  readonly window: number;
  readonly smooths: (typeof SMOOTHED_QUANTITIES)[number];
  readonly decay: number;
  /** The distance in bins beyond which a bin adds under −140 dB. */
  readonly reach: number;
  readonly gain: number;
}

type Smoothing = Pick<Layer, 'lambda' | 'window'> &
  Partial<Pick<Layer, 'smooths' | 'decay'>> & { readonly passes: number };

/** A layer that leaves a flat spectrum at its level. */
export function smoothedLayer(smoothing: Smoothing): Layer {
  const { lambda, window, passes, smooths = 'phasor' } = smoothing;
  const decay = Math.fround(smoothing.decay ?? 0);
  const exponent = smooths === 'power' ? 2 : 1;
  const reach = Math.ceil((-16 * exponent) / Math.log(decay));
  const gain = (1 - decay) ** ((2 * passes) / exponent);
  return { lambda, window, smooths, decay, reach, gain };
}

/** The transform itself, at one slot. */
export function coupledLayer(frame: Float64Array, lambda: number, passes: number): Layer {
  const layer = smoothedLayer({
    window: 0,
    lambda,
    passes,
    decay: 1 - alphaOf(frame.length, lambda),
  });
  const level = levelGain(coupled(frame, lambda, passes)) / levelGain(frame);
  return { ...layer, gain: layer.gain * level };
}

/**
 * The RMS of the transform over many slots. By Parseval's theorem that is the power through one
 * longer window, `used`, smoothed until a tone is as wide as through the layer's `own` window.
 */
export function summaryLayer(
  window: number,
  used: Float64Array,
  own: Float64Array,
  lambda: number,
  passes: number,
): Layer {
  // One pass has the variance 2·decay / (1 − decay)².
  const variance = Math.max(0, toneVariance(own) - toneVariance(used)) / passes;
  const decay = variance / (variance + 1 + Math.sqrt(2 * variance + 1));
  return smoothedLayer({ window, lambda, passes, smooths: 'power', decay });
}
