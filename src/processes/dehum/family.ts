// Harmonics that share one phase track and one swell. Each line refines the track, so that the strong
// ones carry those that the music hides.
import { range } from '../../core/numbers';
import { firstTrack } from './first-track';
import { certaintyOf, DOUBT, fitLine, sureAmplitudes, type Line } from './line';
import { smoothCurve, smoothWalks } from './smoothing';
import type { Amplitudes, Spectra, Track } from './spectra';

export interface Family {
  readonly hz: number;
  /** The harmonics that stand out most, from which the track starts. */
  readonly guides: readonly number[];
  readonly harmonicCount: number;
}

/** The variance in a second of a line's own amplitude, against its power: while the track is rough, and at the end. */
const LOOSE_WANDERS = [1, 0.1];
const WANDER = 1e-3;
/** The same for the swell that all lines share. */
const SWELL_WANDER = 1e-2;
const LEAST_SWELL = 1e-3;
/** The variance that a 50 Hz supply's frequency gains in a second, in Hz². */
const DRIFT = 3e-3;
const FINE_ROUNDS = 3;
/** The track is refined from this many lines: first the guides, then the surest of all. */
const MOST_LEADERS = 24;

/** Moves the track as the lines turn from frame to frame. It cannot slip by a cycle, however rough the track. */
function turned(track: Track, lines: readonly Line[]): Track {
  let shift = 0;
  return track.map((cycles, n) => {
    if (n === 0) return cycles;
    let [sum, total] = [0, Number.MIN_VALUE];
    for (const line of lines) {
      const { re, im, harmonic } = line;
      const turn = Math.atan2(
        im[n] * re[n - 1] - re[n] * im[n - 1],
        re[n] * re[n - 1] + im[n] * im[n - 1],
      );
      const weight = Math.max(0.01, certaintyOf(line, n) - DOUBT);
      sum += weight * harmonic * turn;
      total += weight * harmonic ** 2;
    }
    return cycles + (shift += sum / total / (2 * Math.PI));
  });
}

/** One Gauss–Newton step on the track and on the swell. */
function refined(
  spectra: Spectra,
  track: Track,
  swell: Float64Array,
  lines: readonly Line[],
  bend: number,
  swellWander: number,
): [Track, Float64Array] {
  const [turns, turnWeights, gains, gainWeights] = range(4).map(
    () => new Float64Array(track.length),
  );
  for (const line of lines) {
    const { re, im, reading, weights } = line;
    const radians = 2 * Math.PI * line.harmonic;
    for (let n = 0; n < track.length; n++) {
      const weight = 2 * weights[n] * Math.max(0, 1 - DOUBT / certaintyOf(line, n));
      const power = re[n] ** 2 + im[n] ** 2;
      turns[n] += weight * radians * swell[n] * (reading.im[n] * re[n] - reading.re[n] * im[n]);
      turnWeights[n] += weight * power * (radians * swell[n]) ** 2;
      gains[n] += weight * (reading.re[n] * re[n] + reading.im[n] * im[n]);
      gainWeights[n] += weight * power;
    }
  }
  // The solver is given only the departure from a steady frequency, which keeps its digits.
  const pace = track[track.length - 1] / (track.length - 1);
  const departures = track.map((cycles, n) => cycles - pace * n + (turns[n] / turnWeights[n] || 0));
  const ratios = gains.map((sum, n) => (sum / gainWeights[n] || 1) - 1);
  const [swells] = smoothWalks([ratios], gainWeights, swellWander * spectra.hopSeconds).means;
  return [
    smoothCurve(departures, turnWeights, bend).map((cycles, n) => cycles + pace * n),
    swells.map((value) => Math.max(LEAST_SWELL, 1 + value)),
  ];
}

function meanCertainty(line: Line): number {
  let sum = 0;
  for (let n = 0; n < line.re.length; n++) sum += certaintyOf(line, n);
  return sum / line.re.length;
}

export interface Subtracted {
  readonly harmonic: number;
  readonly certainty: number;
  readonly amplitudes: Amplitudes;
}

/** Follows a family through the spectra, and subtracts it. `restlessness` scales how fast it may change. */
export function subtractFamily(
  spectra: Spectra,
  { hz, guides, harmonicCount }: Family,
  restlessness: number,
): Subtracted[] {
  let track = firstTrack(spectra, hz, guides);
  let swell: Float64Array = new Float64Array(track.length).fill(1);
  const fit = (harmonics: readonly number[], wander: number, rounds: number): Line[] => {
    spectra.follow(track);
    return harmonics.map((harmonic) => fitLine(spectra, harmonic, swell, wander, rounds));
  };
  const all = range(harmonicCount).map((index) => index + 1);
  const [wander, bend] = [
    restlessness * WANDER,
    restlessness * DRIFT * (hz / 50) * spectra.hopSeconds ** 3,
  ];
  for (const loose of LOOSE_WANDERS) track = turned(track, fit(guides, loose, 2));
  let leaders = guides;
  for (let round = 0; round < FINE_ROUNDS; round++) {
    const lines = fit(round === 1 ? all : leaders, wander, 2)
      .map((line) => ({ line, certainty: meanCertainty(line) }))
      .sort((a, b) => b.certainty - a.certainty)
      .slice(0, MOST_LEADERS)
      .map(({ line }) => line);
    leaders = lines.map(({ harmonic }) => harmonic);
    [track, swell] = refined(spectra, track, swell, lines, bend, restlessness * SWELL_WANDER);
  }
  return fit(all, wander, 3).map((line) => {
    const amplitudes = sureAmplitudes(spectra, line, swell);
    spectra.subtract(line.harmonic, amplitudes);
    return { harmonic: line.harmonic, certainty: meanCertainty(line), amplitudes };
  });
}
