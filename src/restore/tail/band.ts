import type { Burst } from '../burst';
import type { Predictor } from '../kernel';
import { fitToLags, lagsOf } from '../prediction';
import { knotSpacing, lowBand } from './knots';

/** A tail has all but gone after this many knots. */
const MOSTLY_OVER = 100;

/** The low band round a burst. Knot 0, where the core ends and the tail starts, is `values[origin]`. */
export interface LowBand {
  readonly values: Float64Array;
  readonly origin: number;
  /** The burst spoils the knots from −`spoiltBefore` to `spoiltAfter` − 1. */
  readonly spoiltBefore: number;
  readonly spoiltAfter: number;
}

export function bandRound(
  samples: Float32Array,
  sampleRate: number,
  burst: Burst,
  side: number,
): LowBand {
  const spacing = knotSpacing(sampleRate);
  const origin = burst.core.endSample;
  return {
    values: lowBand(samples, spacing, origin, -side, MOSTLY_OVER + side),
    origin: side,
    spoiltBefore: Math.ceil((origin - burst.startSample) / spacing) + 1,
    spoiltAfter: Math.max(2, Math.ceil((burst.endSample - origin) / spacing)),
  };
}

/** The music's model, from before the burst and, unless another pulse lies there, after the tail. */
export function musicBeside(
  { values, origin, spoiltBefore }: LowBand,
  order: number,
  isAlone: boolean,
): Predictor {
  const before = lagsOf(values.subarray(0, origin - spoiltBefore), order);
  const after = isAlone ? lagsOf(values.subarray(origin + MOSTLY_OVER), order) : before;
  return fitToLags(before.map((lag, k) => (lag + after[k]) / 2));
}
