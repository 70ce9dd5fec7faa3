import { InputError, LimitError } from '../../core/errors';
import { Fft } from '../../dsp/fft';

/** Of samples times frequencies: a few seconds of work. */
const MAX_TERMS = 2 ** 27;
/** A cosine or a sine with less than this share of the energy is not seen by the samples. */
const LEAST_ENERGY = 1e-6;

/** Values at any times, in any order. */
export interface UnevenSamples {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** The frame's start and length, in the unit of the times. Bin k is k cycles a frame. */
  readonly start: number;
  readonly duration: number;
}

/** The even frame whose DFT is the samples' Lomb–Scargle spectrum (Lomb, 1976; Scargle, 1982). */
export function lombScargleFrame(samples: UnevenSamples, size: number): Float32Array {
  const { start, duration } = samples;
  const angles = Float64Array.from(
    samples.times,
    (time) => (2 * Math.PI * (time - start)) / duration,
  );
  const values = Float64Array.from(samples.values);
  if (values.length < 2 || values.length !== angles.length)
    throw new InputError('Give at least two values, and one time for each.');
  if (!(duration > 0) || !angles.every(Number.isFinite) || !values.every(Number.isFinite))
    throw new InputError(
      'The times and the values must be finite numbers, and the duration above 0.',
    );
  if ((values.length * size) / 2 > MAX_TERMS)
    throw new LimitError(`A frame of ${size} takes at most ${(2 * MAX_TERMS) / size} samples.`);
  const bins = new Float64Array(size + 2);
  for (let bin = 0; bin <= size / 2; bin++) {
    const [re, im] = fittedPhasor(angles, values, bin);
    if (bin === 0 || bin === size / 2) bins[2 * bin] = size * re;
    else bins.set([(size / 2) * re, (size / 2) * im], 2 * bin);
  }
  return Float32Array.from(Fft.ofSize(size).inverseReal(bins));
}

/** The z for which Re(z·exp(i·cycles·angle)) is nearest to the values, by least squares. */
function fittedPhasor(
  angles: Float64Array,
  values: Float64Array,
  cycles: number,
): [number, number] {
  let [withCos, withSin, doubleCos, doubleSin] = [0, 0, 0, 0];
  for (let n = 0; n < values.length; n++) {
    const cos = Math.cos(cycles * angles[n]);
    const sin = Math.sin(cycles * angles[n]);
    withCos += values[n] * cos;
    withSin += values[n] * sin;
    doubleCos += cos * cos - sin * sin;
    doubleSin += 2 * cos * sin;
  }
  // At this lag the cosine and the sine are orthogonal over the samples.
  const lag = Math.atan2(doubleSin, doubleCos) / 2;
  const [cos, sin] = [Math.cos(lag), Math.sin(lag)];
  const cosEnergy = (values.length + Math.hypot(doubleCos, doubleSin)) / 2;
  const sinEnergy = values.length - cosEnergy;
  const a = (withCos * cos + withSin * sin) / cosEnergy;
  const b =
    sinEnergy < LEAST_ENERGY * values.length ? 0 : (withSin * cos - withCos * sin) / sinEnergy;
  return [a * cos - b * sin, -a * sin - b * cos];
}
