// Damage is added to a sound, and so goes when a few samples are changed. The click of an instrument
// or a mouth excites the sound, and rings on beyond any such change.
import { lengthOf, shifted, widened, type Span } from '../core/span';
import { solveToeplitz } from '../dsp/autoregression';
import { dot, indexOfLargest } from '../dsp/statistics';
import type { Burst } from './burst';
import { autocorrelation, correlate } from './kernel';
import { cellLength } from './scan';

/** Keeps the equations solvable for a filter with a deep notch. */
const RIDGE = 1e-9;
/** The ticks of digital faults are this short. The clicks of discs are longer. */
export const TICK_MS = 0.075;
/** The widths in samples that are tried for a tick. */
const TICK_WIDTHS = [1, 2, 4];
/** Against a wide change, a tick's may leave this many times the music's error, or this share of its own. */
const TICK_MISFIT = { levels: 4, share: 0.003 };

/** Where more than this share is in doubt, the tick is too faint to be sure of its width. */
const MOST_SLACK = 0.5;

export interface Outlier {
  /** What to take from a span to make the prediction error least. */
  readonly change: Float64Array;
  /** How fast the error falls with each sample alone. */
  readonly gradient: Float64Array;
  /** The error's energy, and the part of it that the change removes. */
  readonly energy: number;
  readonly removed: number;
}

export function outlierIn(samples: Float32Array, span: Span, taps: Float64Array): Outlier {
  const { startSample, endSample } = widened(span, taps.length - 1);
  const error = correlate(taps, samples.subarray(startSample, endSample));
  const gradient = correlate(taps.toReversed(), error);
  const coupling = autocorrelation(taps, lengthOf(span) - 1);
  coupling[0] *= 1 + RIDGE;
  const change = solveToeplitz(coupling, gradient);
  return { change, gradient, energy: dot(error, error), removed: dot(change, gradient) };
}

/** The burst cut down to a few samples, if they hold all of it. A tick has no faint edges. */
export function narrowedToTick(samples: Float32Array, sampleRate: number, burst: Burst): Burst {
  if (burst.effectiveMs > TICK_MS) return burst;
  const { taps, level } = burst;
  const wide = widened(burst.core, 2 * cellLength(sampleRate));
  const { gradient, removed } = outlierIn(samples, wide, taps);
  const slack = Math.max(TICK_MISFIT.levels * level * lengthOf(wide), TICK_MISFIT.share * removed);
  if (slack > MOST_SLACK * removed) return burst;
  const peak = wide.startSample + indexOfLargest(gradient.map(Math.abs));
  for (const width of TICK_WIDTHS) {
    for (let back = 0; back < width; back++) {
      const core = shifted({ startSample: 0, endSample: width }, peak - back);
      const isInside = core.startSample >= burst.startSample && core.endSample <= burst.endSample;
      if (isInside && outlierIn(samples, core, taps).removed > removed - slack)
        return { ...burst, ...core, core };
    }
  }
  return burst;
}
