import type { Burst } from '../burst';
import type { Predictor } from '../kernel';
import { fitToLags, lagsOf } from '../prediction';
import { knotSpacing, lowBand } from './knots';

/** A tail has all but gone after this many knots. */
const TAIL_KNOTS = 100;

/** The low band round a burst. Knot 0, where the core ends and the tail starts, is `values[origin]`. */
export interface LowBand {
  readonly values: Float64Array;
  readonly origin: number;
  /** The burst spoils the knots from −`burstKnotsBefore` to `burstKnotsAfter` − 1. */
  readonly burstKnotsBefore: number;
  readonly burstKnotsAfter: number;
}

export function lowBandAround(
  samples: Float32Array,
  sampleRate: number,
  burst: Burst,
  side: number,
): LowBand {
  const spacing = knotSpacing(sampleRate);
  const origin = burst.core.endSample;
  return {
    values: lowBand(samples, spacing, origin, -side, TAIL_KNOTS + side),
    origin: side,
    burstKnotsBefore: Math.ceil((origin - burst.startSample) / spacing) + 1,
    burstKnotsAfter: Math.max(2, Math.ceil((burst.endSample - origin) / spacing)),
  };
}

/** The music's model, from before the burst and, unless another pulse lies there, after the tail. */
export function musicModel(
  { values, origin, burstKnotsBefore }: LowBand,
  order: number,
  isAlone: boolean,
): Predictor {
  const before = lagsOf(values.subarray(0, origin - burstKnotsBefore), order);
  const after = isAlone ? lagsOf(values.subarray(origin + TAIL_KNOTS), order) : before;
  return fitToLags(before.map((lag, k) => (lag + after[k]) / 2));
}
