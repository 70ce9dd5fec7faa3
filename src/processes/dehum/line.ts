// One line's slowly changing amplitude, judged mostly where the music leaves it alone.
import { blur, smoothWalks } from './smoothing';
import type { Amplitudes, Reading, Spectra } from './spectra';

export interface Line extends Amplitudes {
  readonly harmonic: number;
  readonly reading: Reading;
  /** The inverse of the music's power at the line, in each frame. */
  readonly weights: Float64Array;
  /** Of the fitted amplitudes. */
  readonly variances: Float64Array;
}

/** Frames overlap, so it takes about this many to learn what one would tell alone. */
const OVERLAP = 2;
/** The music's power is a mean over about five frames, with this share of the power beside the line. */
const [BLUR_PASSES, AROUND_SHARE] = [4, 0.3];
/** At first, no frame counts as quieter than this share of the typical power. */
const FIRST_FLOOR = 1;
/** −160 dB. */
const SILENCE = 1e-16;
/** A line is subtracted in full only once its power is well above this many times its variance. */
export const DOUBT = 2;
/** Music may cancel a line for a moment, but a line this many times the power that is there has stopped. */
const MOST_OVER_PRESENT = 3;

function weightsOf(
  spectra: Spectra,
  { re, im, around }: Reading,
  fit?: Amplitudes,
  swell?: Float64Array,
): Float64Array {
  const { first, end } = spectra.known;
  const weights = new Float64Array(re.length);
  for (let n = first; n < end; n++) {
    const gain = swell ? swell[n] : 1;
    const left = fit
      ? (re[n] - gain * fit.re[n]) ** 2 + (im[n] - gain * fit.im[n]) ** 2
      : re[n] ** 2 + im[n] ** 2;
    weights[n] = left + AROUND_SHARE * around[n];
  }
  blur(weights.subarray(first, end), BLUR_PASSES);
  const silence = SILENCE * spectra.fullScale ** 2;
  for (let n = first; n < end; n++) weights[n] = 1 / (OVERLAP * weights[n] + silence);
  return weights;
}

/** The weights before anything is known of the line: its quiet frames count most. */
export function firstWeights(spectra: Spectra, reading: Reading): Float64Array {
  return weightsOf(spectra, reading);
}

/** Caps weights, in place, so that a stretch where the hum has stopped does not outvote the rest. */
function evened(weights: Float64Array): Float64Array {
  let [sum, count] = [0, 0];
  for (let n = 0; n < weights.length; n++) {
    if (weights[n] === 0) continue;
    sum += 1 / Math.sqrt(weights[n]);
    count++;
  }
  const floor = FIRST_FLOOR * (sum / count) ** 2;
  for (let n = 0; n < weights.length; n++) weights[n] &&= 1 / (1 / weights[n] + floor);
  return weights;
}

/**
 * Reads a harmonic of the followed track, and fits it as `swell` times a random walk. `wander` is
 * the variance of the walk in a second, against the line's power.
 */
export function fitLine(
  spectra: Spectra,
  harmonic: number,
  swell: Float64Array,
  wander: number,
  rounds: number,
): Line {
  const reading = spectra.read(harmonic);
  const count = spectra.frameCount;
  const [re, im, scaled] = [
    new Float64Array(count),
    new Float64Array(count),
    new Float64Array(count),
  ];
  for (let n = 0; n < count; n++) {
    re[n] = reading.re[n] / swell[n];
    im[n] = reading.im[n] / swell[n];
  }
  let weights = evened(firstWeights(spectra, reading));
  let fit: Amplitudes = { re, im };
  for (let round = 1; ; round++) {
    let [power, total] = [0, Number.MIN_VALUE];
    for (let n = 0; n < count; n++) {
      total += scaled[n] = weights[n] * swell[n] ** 2;
      power += scaled[n] * (fit.re[n] ** 2 + fit.im[n] ** 2);
    }
    const { means, variances } = smoothWalks(
      [re, im],
      scaled,
      (wander * spectra.hopSeconds * power) / total,
    );
    fit = { re: means[0], im: means[1] };
    weights = weightsOf(spectra, reading, fit, swell);
    if (round === rounds) return { ...fit, harmonic, reading, weights, variances };
  }
}

/** The line's power over its variance in a frame. */
export function certaintyOf({ re, im, variances }: Line, frame: number): number {
  return (re[frame] ** 2 + im[frame] ** 2) / variances[frame];
}

/** What to subtract: the fit, less what is in doubt, and never much more than is there. */
export function sureAmplitudes({ known }: Spectra, line: Line, swell: Float64Array): Amplitudes {
  const { reading } = line;
  const present = new Float64Array(swell.length).fill(Infinity);
  for (let n = known.first; n < known.end; n++)
    present[n] = reading.re[n] ** 2 + reading.im[n] ** 2;
  blur(present.subarray(known.first, known.end), BLUR_PASSES);
  present.fill(present[known.first], 0, known.first).fill(present[known.end - 1], known.end);
  const [re, im] = [line.re.slice(), line.im.slice()];
  for (let n = 0; n < re.length; n++) {
    const most = Math.sqrt((MOST_OVER_PRESENT * present[n]) / (re[n] ** 2 + im[n] ** 2));
    const gain = Math.min(most, swell[n] * Math.max(0, 1 - DOUBT / certaintyOf(line, n))) || 0;
    re[n] *= gain;
    im[n] *= gain;
  }
  return { re, im };
}
