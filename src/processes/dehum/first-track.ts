// A first, rough track of a drifting fundamental: the best path through the spectra of its harmonics.
import { range } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { indexOfLargest } from '../../dsp/statistics';
import { hann } from '../../dsp/windows';
import { firstWeights } from './line';
import { blur } from './smoothing';
import type { Spectra, Track } from './spectra';

/** The drift is judged over 32 frames, about a second and a half, at every eighth frame. */
const WINDOW = hann(32);
const STRIDE = 8;
const PADDED = 128;
/** The drifts that are tried reach 1 % to each side, in steps that move no guide by much more than this. */
const [STEPS_A_SIDE, STEP_SHARE, STEP_HZ] = [50, 0.0002, 0.2];
/** From one stride to the next: the longest move in steps, and the cost of a step squared. */
const [LONGEST_MOVE, MOVE_COST] = [6, 0.5];
/** Of the furthest drift, in each stride. It decides only where there is nothing to follow. */
const DRIFT_COST = 2;

function trackOf(hzAt: (frame: number) => number, { frameCount, hopSeconds }: Spectra): Track {
  const track = new Float64Array(frameCount);
  for (let frame = 1; frame < frameCount; frame++)
    track[frame] = track[frame - 1] + hzAt(frame) * hopSeconds;
  return track;
}

/** Adds how steadily a harmonic turns at each drift, in each stride. `turns` is cycles a frame for each step. */
function addScores(
  spectra: Spectra,
  harmonic: number,
  turns: number,
  scores: readonly Float64Array[],
): void {
  const reading = spectra.read(harmonic);
  const weights = firstWeights(spectra, reading);
  const [series, spectrum] = [new Float64Array(2 * PADDED), new Float64Array(2 * PADDED)];
  scores.forEach((row, stride) => {
    let variance = Number.MIN_VALUE;
    for (let n = 0; n < WINDOW.length; n++) {
      const frame = stride * STRIDE + n - WINDOW.length / 2;
      const weight = frame >= 0 && frame < weights.length ? WINDOW[n] * weights[frame] : 0;
      series[2 * n] = weight && weight * reading.re[frame];
      series[2 * n + 1] = weight && weight * reading.im[frame];
      variance += WINDOW[n] * weight;
    }
    Fft.ofSize(PADDED).forward(series, spectrum);
    const powerAt = (bin: number): number =>
      spectrum[2 * (bin % PADDED)] ** 2 + spectrum[2 * (bin % PADDED) + 1] ** 2;
    for (let state = 0; state < row.length; state++) {
      const offset = (state - STEPS_A_SIDE) * turns;
      if (Math.abs(offset) >= 0.5) continue;
      const place = (1 + offset) * PADDED;
      const bin = Math.floor(place);
      row[state] += (powerAt(bin) + (place - bin) * (powerAt(bin + 1) - powerAt(bin))) / variance;
    }
  });
}

/** Viterbi's path, as a state for each row. The rows are overwritten. */
function bestPath(scores: readonly Float64Array[]): number[] {
  const origins = scores.map((row, stride) => {
    const from = new Int16Array(row.length);
    const before = scores[stride - 1];
    for (let state = 0; state < row.length; state++) {
      let best = before ? -Infinity : 0;
      const last = before ? Math.min(row.length - 1, state + LONGEST_MOVE) : -1;
      for (let other = Math.max(0, state - LONGEST_MOVE); other <= last; other++) {
        const total = before[other] - MOVE_COST * (other - state) ** 2;
        if (total > best) [best, from[state]] = [total, other];
      }
      row[state] += best - DRIFT_COST * (state / STEPS_A_SIDE - 1) ** 2;
    }
    return from;
  });
  const path = [indexOfLargest(scores[scores.length - 1])];
  for (let stride = scores.length - 1; stride > 0; stride--) path.unshift(origins[stride][path[0]]);
  return path;
}

export function firstTrack(spectra: Spectra, hz: number, guides: readonly number[]): Track {
  const middleGuide = guides.toSorted((a, b) => a - b)[guides.length >> 1];
  const stepHz = Math.min(STEP_SHARE * hz, STEP_HZ / middleGuide);
  const scores = range(Math.ceil(spectra.frameCount / STRIDE) + 1).map(
    () => new Float64Array(2 * STEPS_A_SIDE + 1),
  );
  spectra.follow(trackOf(() => hz, spectra));
  for (const harmonic of guides)
    addScores(spectra, harmonic, harmonic * stepHz * spectra.hopSeconds, scores);
  const path = blur(Float64Array.from(bestPath(scores)), 1);
  return trackOf((frame) => {
    const [stride, part] = [Math.floor(frame / STRIDE), (frame % STRIDE) / STRIDE];
    return hz + stepHz * (path[stride] + part * (path[stride + 1] - path[stride]) - STEPS_A_SIDE);
  }, spectra);
}
