// Is a burst followed by ringing? A bass note can begin just after a click, and taking it for a
// tail does far more harm than the click did. So the slighter the burst, the more proof is asked.
import { clamp, dbToGain } from '../../core/numbers';
import { dot, largestMagnitude, meanSquare } from '../../dsp/statistics';
import type { Burst } from '../burst';
import { forwardError } from '../prediction';
import { lowBandAround, musicModel } from './low-band';
import { MOST_KNOTS } from './knots';
import { PLAIN_MODES, shapesOf } from './ringing';
import { regress, Whitening } from './whitening';

const SIDE_KNOTS = 256;
const ORDER = 23;
/** A tail shows at once, and goes on. */
const EARLY_KNOTS = 16;
const WHOLE_KNOTS = 160;
/** A tail lower than this share of the burst's height is not worth the risk. */
const LEAST_HEIGHT = 0.03;
const LEAST_EVIDENCE = 5;
/** A burst this short, or this doubtful, is slight. Its tail must be so many times above the bass. */
const SLIGHT = { ms: 0.1, evidence: 80, aboveBass: 2 };

const PROBES = PLAIN_MODES.map((mode) => shapesOf(mode, false));

/**
 * A deep scratch makes a long burst that fills the spectrum and towers over the music. The powers
 * come from a logistic regression on clicks and synthetic pulses added to music.
 */
function evidenceNeeded({ effectiveMs, roughness, strength }: Burst): number {
  const violence = clamp(effectiveMs, 0.1, 1) * clamp(roughness, 0.05, 1);
  const doubt = dbToGain(40 - clamp(strength, 20, 40));
  return Math.max(LEAST_EVIDENCE, (1.2 * doubt) / violence ** 1.5);
}

/** A kick drum under a click is as sudden as a tail, but no louder than the bass around it. */
function exceedsBass(samples: Float32Array, sampleRate: number, burst: Burst): boolean {
  const { values, origin, burstKnotsBefore, burstKnotsAfter } = lowBandAround(
    samples,
    sampleRate,
    burst,
    MOST_KNOTS,
  );
  const peak = (from: number, to?: number): number => largestMagnitude(values.subarray(from, to));
  const bass = Math.max(peak(0, origin - burstKnotsBefore), peak(origin + WHOLE_KNOTS));
  return peak(origin + burstKnotsAfter, origin + WHOLE_KNOTS) > SLIGHT.aboveBass * bass;
}

export function hasTail(
  samples: Float32Array,
  sampleRate: number,
  burst: Burst,
  isAlone: boolean,
): boolean {
  const band = lowBandAround(samples, sampleRate, burst, SIDE_KNOTS);
  const music = musicModel(band, ORDER, isAlone);
  const end = band.origin - band.burstKnotsBefore;
  const power = Math.max(
    music.errorPower,
    meanSquare(forwardError(music, band.values, end - 60, end)),
  );
  const needed = evidenceNeeded(burst);

  const powerOver = (from: number): number => meanSquare(band.values.subarray(from, from + 60));
  const swell = Math.sqrt(Math.max(0, powerOver(band.origin + 5) - 2 * powerOver(end - 60)));

  /** What the best damped sine explains, against what it leaves: Fisher's F, near enough. */
  function evidence(length: number, worthTrying: number): number {
    const whitening = new Whitening(
      band,
      music,
      new Float64Array(band.burstKnotsBefore + length).fill(power ** -0.5),
    );
    const energy = dot(whitening.target, whitening.target);
    if (energy < worthTrying) return 0;
    const { misfit, weights } = PROBES.map((probe) => probe.map((shape) => whitening.apply(shape)))
      .map((columns) => regress(columns, whitening.target, burst.height ** 2 / 4))
      .reduce((best, fit) => (fit.misfit < best.misfit ? fit : best));
    if (
      length === WHOLE_KNOTS &&
      Math.max(Math.hypot(...weights), swell) < LEAST_HEIGHT * burst.height
    )
      return 0;
    return (energy - misfit) / Math.max(1, misfit / length);
  }

  const least = needed / 8;
  const early = evidence(EARLY_KNOTS, least);
  if (early < least || Math.cbrt(early * evidence(WHOLE_KNOTS, 0) ** 2) < needed) return false;
  const isSlight = burst.effectiveMs < SLIGHT.ms || needed > SLIGHT.evidence;
  return !isSlight || exceedsBass(samples, sampleRate, burst);
}
