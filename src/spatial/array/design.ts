// The filters that turn an array's microphone signals into Ambisonics.
import { clamp, range } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { dot } from '../../dsp/statistics';
import { factorise, multiply, solve } from '../../dsp/complex';
import { degreeOf, harmonicCount } from '../conventions';
import type { FilterMatrix } from '../../dsp/fir';
import { harmonics, unitVector } from '../harmonics';
import { microphonesOf, rigidRadiusOf, type MicrophoneArray } from './description';
import {
  degreeCountAt,
  legendre,
  modeStrengths,
  nearFieldGains,
  over,
  wavenumberOf,
  type Complex,
} from './radial';
import { tapCountAt } from './tap-count';

/** The microphones' own noise, 40 dB below the sound. It limits how far weak degrees are raised. */
const NOISE_POWER = 1e-4;
const MOST_TREBLE_LIFT = 4;
/** Responses are designed on a grid this much finer than the filters, so that little wraps round. */
const OVERSAMPLING = 2;

export interface Encoding {
  readonly array: MicrophoneArray;
  readonly order: number;
  /** Sources this many metres away come out as plane waves. By default they are taken to be far. */
  readonly distance?: number;
}

/** The covariance of the microphones in a diffuse field, by the addition theorem. */
function diffuseCovariance(
  strengths: readonly Complex[][],
  polynomials: readonly number[][][],
): Float64Array {
  const covariance = new Float64Array(2 * strengths.length ** 2);
  let at = 0;
  strengths.forEach((a, i) => {
    strengths.forEach((b, j) => {
      for (let l = 0; l < a.length; l++) {
        const weight = (2 * l + 1) * polynomials[i][j][l];
        covariance[at] += weight * (a[l][0] * b[l][0] + a[l][1] * b[l][1]);
        covariance[at + 1] += weight * (a[l][1] * b[l][0] - a[l][0] * b[l][1]);
      }
      at += 2;
    });
  });
  return covariance;
}

/** For each harmonic, the weights w for which wᴴ · microphones has the least error at a frequency. */
function weightsDesigner(
  { array, order, distance = Infinity }: Encoding,
  highestHz: number,
): (hz: number) => Float64Array[] {
  const microphones = microphonesOf(array);
  const radii = array.spheres.map(({ radius }) => radius);
  const countAt = (hz: number): number =>
    Math.max(order + 1, degreeCountAt(wavenumberOf(hz) * Math.max(...radii)));
  const polynomials = microphones.map((a) =>
    microphones.map((b) => legendre(countAt(highestHz), dot(unitVector(a), unitVector(b)))),
  );
  const patterns = microphones.map((microphone) => harmonics(order, microphone));

  return (hz) => {
    const wavenumber = wavenumberOf(hz);
    const strengths = array.spheres.flatMap((sphere) => {
      const shared = modeStrengths(sphere, rigidRadiusOf(array), wavenumber, countAt(hz));
      return sphere.microphones.map(() => shared);
    });
    const covariance = diffuseCovariance(strengths, polynomials);
    const noisy = covariance.map((value, at) =>
      at % (2 * microphones.length + 2) ? value : value + NOISE_POWER,
    );
    factorise(noisy);
    const nearField = nearFieldGains(order + 1, wavenumber * distance);
    const aliasing = clamp((wavenumber * Math.min(...radii)) / order - 1, 0, 1);

    return range(harmonicCount(order)).map((acn) => {
      const [re, im] = nearField[degreeOf(acn)];
      const weights = Float64Array.from(
        strengths.flatMap((b, index) =>
          over(b[degreeOf(acn)], [re, -im]).map((part) => part * patterns[index][acn]),
        ),
      );
      solve(noisy, weights);
      // Where the array is too coarse for the wavelength, the least error means a dull sound.
      // There the channel is raised until diffuse sound comes out at its true level.
      const response = new Float64Array(weights.length);
      multiply(covariance, weights, response);
      const lift = Math.min(MOST_TREBLE_LIFT, dot(weights, response) ** -0.5) ** aliasing;
      return weights.map((weight) => weight * lift);
    });
  };
}

/** From the microphones to ACN order and N3D scaling. They maximise the SNR at each frequency. */
export function encodingFilters(encoding: Encoding, sampleRate: number): FilterMatrix {
  const tapCount = tapCountAt(sampleRate);
  const fft = Fft.ofSize(OVERSAMPLING * tapCount);
  const weightsAt = weightsDesigner(encoding, sampleRate / 2);
  const byBin = range(fft.size / 2 + 1).map((bin) =>
    weightsAt(Math.max(0.01, (bin * sampleRate) / fft.size)),
  );

  return byBin[0].map((_, acn) =>
    microphonesOf(encoding.array).map((_, microphone) => {
      const spectrum = new Float64Array(fft.size + 2);
      byBin.forEach((weights, bin) => {
        spectrum[2 * bin] = weights[acn][2 * microphone];
        spectrum[2 * bin + 1] = -weights[acn][2 * microphone + 1];
      });
      const response = fft.inverseReal(spectrum);
      return Float64Array.from({ length: tapCount }, (_, n) => {
        // Flat over the middle half, so that the taper does not blur the response.
        const taper =
          Math.sin(Math.PI * Math.min(0.5, (2 * Math.min(n, tapCount - n)) / tapCount)) ** 2;
        return taper * response[(n - tapCount / 2 + fft.size) % fft.size];
      });
    }),
  );
}
