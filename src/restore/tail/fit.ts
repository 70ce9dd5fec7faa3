// Estimates a tail by turns with the music's model. Each turn weighs, by their evidence, the best
// formula with a remainder against a Gaussian process alone.
import { dot, largestMagnitude, localPower, quantile } from '../../dsp/statistics';
import type { Burst } from '../burst';
import type { Predictor } from '../kernel';
import { fitPredictor, forwardError, LEAST_POWER } from '../prediction';
import { lowBandAround, musicModel, type LowBand } from './low-band';
import { knotsOf, MOST_KNOTS } from './knots';
import { RemainderSearch } from './remainder';
import { curveOf, RingingSearch } from './ringing';
import { addScaled, regress, responsesToBurst, Whitening } from './whitening';

const ORDER = 35;
/** The price of the Gaussian process's own settings, in −2 ln of the evidence. */
const PROCESS_PRICE = 8;
/** The evidence is too sure of itself, since the music is not quite Gaussian. */
const TEMPERATURE = 6;
/** The tail ends once it stays below this share of its peak. */
const NEGLIGIBLE = 1e-3;
const FADE_KNOTS = 40;
/** Below this, in 2 ln of the odds, there is no tail after all. */
const LEAST_EVIDENCE = 22;
/** The error's power is measured over this many knots each way, and no moment is far below the median. */
const LOCAL_KNOTS = 15;
const CALM_SHARE = 0.3;

function bestCurve(whitening: Whitening, variance: number, withRemainder: boolean): Float64Array {
  const ringing = new RingingSearch(whitening, variance).best();
  const search = new RemainderSearch(whitening, variance);
  const curve = curveOf(ringing);
  let { cost } = ringing;
  if (withRemainder) {
    const remainder = search.fit(ringing.residual);
    const saving = dot(ringing.residual, ringing.residual) - remainder.cost - PROCESS_PRICE;
    if (saving > 0) addScaled(curve, remainder.curve, 1);
    cost -= Math.max(0, saving);
  }
  const alone = search.fit(whitening.target);
  const evidence =
    dot(whitening.target, whitening.target) - Math.min(cost, alone.cost + PROCESS_PRICE);
  if (evidence < LEAST_EVIDENCE) return curve.fill(0);
  const share = 1 / (1 + Math.exp((alone.cost + PROCESS_PRICE - cost) / TEMPERATURE));
  return curve.map((value, knot) => value + share * (alone.curve[knot] - value));
}

/** The low band with the tail subtracted and the burst interpolated. */
function withoutPulse(band: LowBand, music: Predictor, curve: Float64Array): Float64Array {
  const rest = band.values.slice();
  addScaled(rest.subarray(band.origin), curve, -1);
  const first = band.origin - band.burstKnotsBefore;
  const responses = responsesToBurst(band, music);
  const error = forwardError(music, rest, first, first + responses[0].length);
  addScaled(rest.subarray(first), regress(responses, error, Infinity).weights, -1);
  return rest;
}

/** A tail only dies away. So where the error swells again a note has begun, which is given less trust. */
function scalesFromSwells(error: Float64Array, usualPower: number): Float64Array {
  let lowest = Infinity;
  return localPower(error, 10).map((power, knot) => {
    if (knot >= LOCAL_KNOTS) lowest = Math.min(lowest, Math.max(power, usualPower));
    return (usualPower + Math.max(0, power - 2 * lowest)) ** -0.5;
  });
}

/** Trusts the moments where the music is calm more than those where a note begins. */
function localScales(error: Float64Array): Float64Array {
  const powers = localPower(error, LOCAL_KNOTS);
  const floor = CALM_SHARE * quantile(powers, 0.5) + LEAST_POWER;
  return powers.map((power) => ((power + floor) / (1 + CALM_SHARE)) ** -0.5);
}

/** A curve in the low band as knots to store: faded, cut where it is over, and rounded. */
export function storedKnots(curve: Float64Array): number[] {
  const knots = knotsOf(
    curve.map((value, knot) => value * Math.min(1, (MOST_KNOTS - knot) / FADE_KNOTS)),
  );
  const least = NEGLIGIBLE * largestMagnitude(knots);
  const count = knots.findLastIndex((knot) => Math.abs(knot) > least) + 1;
  return Array.from(knots.subarray(0, count), (knot) => Number(knot.toPrecision(5)));
}

/** The tail in the low band. Only the first `length` knots, up to the next pulse, are looked at. */
export function fitTail(
  samples: Float32Array,
  sampleRate: number,
  burst: Burst,
  length: number,
  isAlone: boolean,
): Float64Array {
  const band = lowBandAround(samples, sampleRate, burst, MOST_KNOTS);
  const variance = burst.height ** 2 / 2;
  const [first, end] = [band.origin - band.burstKnotsBefore, band.origin + length];
  const rough = musicModel(band, ORDER, isAlone);
  const roughScales = scalesFromSwells(
    forwardError(rough, band.values, first, end),
    rough.errorPower,
  );
  const draft = bestCurve(new Whitening(band, rough, roughScales), variance, false);
  const rest = withoutPulse(band, rough, draft);
  const music = fitPredictor(isAlone ? rest : rest.subarray(0, end), ORDER);
  const scales = localScales(forwardError(music, rest, first, end));
  return bestCurve(new Whitening(band, music, scales), variance, true);
}
