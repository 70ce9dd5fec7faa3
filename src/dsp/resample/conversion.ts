// The arithmetic of a change of rate. Sample 0 stays at time 0, so nothing is delayed.
import type { Span } from '../../core/span';
import { sincRadius } from '../sinc';

/** Flat up to this share of half the lower rate, which is 20 kHz at 44.1 kHz. */
const PASS_BAND = 0.91;
/** From half the lower rate up. The rounding of float32 lies at about this level too. */
export const REJECTION_DB = 140;

export interface Conversion {
  /** In lowest terms, `up` samples come out for every `down` that go in. */
  readonly up: number;
  readonly down: number;
  /** The filter's, as a share of half the input's rate. */
  readonly cutoff: number;
  /** Half the filter's length in input samples. It is even. */
  readonly radius: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

export function conversionOf(fromRate: number, toRate: number): Conversion {
  const divisor = greatestCommonDivisor(fromRate, toRate);
  const band = Math.min(1, toRate / fromRate);
  return {
    up: toRate / divisor,
    down: fromRate / divisor,
    cutoff: (band * (1 + PASS_BAND)) / 2,
    radius: 2 * Math.ceil(sincRadius(REJECTION_DB, band * (1 - PASS_BAND)) / 2),
  };
}

/** An output sample lies `phase / up` past the input's `sample`. Exact however long the recording. */
export function placeOf(
  { up, down }: Conversion,
  output: number,
): { sample: number; phase: number } {
  const periods = Math.floor(output / up);
  const rest = (output - periods * up) * down;
  return { sample: periods * down + Math.floor(rest / up), phase: rest % up };
}

/** The input that a span of the output is made from. */
export function inputSpan(conversion: Conversion, output: Span): Span {
  return {
    startSample: placeOf(conversion, output.startSample).sample - conversion.radius + 1,
    endSample: placeOf(conversion, output.endSample - 1).sample + conversion.radius + 1,
  };
}
