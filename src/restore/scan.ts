// The first, cheap look at a sound: where does the prediction error stand out from its neighbours?
import { clamp, range } from '../core/numbers';
import type { Span } from '../core/span';
import { indexOfLargest, powerToDb, quantile } from '../dsp/statistics';
import { filteredPowers } from './kernel';
import { fitToLags, lagsOf, LEAST_POWER } from './prediction';

/** A cell lasts about 0.18 ms, a group 3 ms and a frame, which has a model of its own, 46 ms. */
const CELL_SECONDS = 8 / 44100;
const GROUP_CELLS = 16;
const FRAME_GROUPS = 16;
export const FRAME_CELLS = FRAME_GROUPS * GROUP_CELLS;

/**
 * A group is compared with the third highest of the ten on either side. Brass and voices put a
 * spike in the error once a period, so their spikes meet their equals, down to a pitch of 50 Hz.
 */
const NEIGHBOUR_GROUPS = 10;
const RIVALS_IGNORED = 2;
/** The nearest groups are left out, or a long burst would be its own rival. */
const OWN_GROUPS = 2;
/** Beside a drum stroke it is enough to be this many times above the quiet side. */
const ONE_SIDED_MARGIN = 10;
const CANDIDATE_DB = 3;
const CURVE_GROUPS = 4;

/** A burst may fall quiet for this many cells and go on. */
const LONGEST_LULL = 4;

export function cellLength(sampleRate: number): number {
  return Math.max(2, Math.round(CELL_SECONDS * sampleRate));
}

/** Enough for a spectrum's outline, and too few to ring for long after a click. */
export function scanOrder(sampleRate: number): number {
  return 12 * clamp(Math.round(sampleRate / 22050), 1, 4) - 1;
}

/** Samples to a point of the detection curve: about 12 ms. */
export function curveHop(sampleRate: number): number {
  return CURVE_GROUPS * GROUP_CELLS * cellLength(sampleRate);
}

/** Where the error began to rise, and where it peaks. */
export interface Candidate {
  readonly onset: number;
  readonly peak: number;
}

export interface Scan {
  readonly candidates: Candidate[];
  /** The contrast in dB at each hop, up to that of a candidate. */
  readonly curve: Float32Array;
}

function errorPowers(samples: Float32Array, sampleRate: number): Float64Array {
  const cell = cellLength(sampleRate);
  const order = scanOrder(sampleRate);
  const frameLength = FRAME_CELLS * cell;
  const frames = Math.floor(samples.length / frameLength);
  const powers = new Float64Array(frames * FRAME_CELLS);
  const lags = range(frames).map((frame) =>
    lagsOf(samples.subarray((frame + 0.25) * frameLength, (frame + 0.75) * frameLength), order),
  );
  for (let frame = 1; frame < frames - 1; frame++) {
    const start = frame * frameLength;
    // A model fitted to this frame alone would learn to predict the frame's own click.
    const [before, own, after] = lags.slice(frame - 1, frame + 2);
    const { taps } = fitToLags(own.map((lag, k) => before[k] + lag / 2 + after[k]));
    const withPast = samples.subarray(start - order, start + frameLength);
    powers.set(filteredPowers(taps, withPast, cell), frame * FRAME_CELLS);
  }
  return powers;
}

function rivalPower(peaks: Float64Array, group: number, highest: Float64Array): number {
  highest.fill(LEAST_POWER);
  for (let other = group - NEIGHBOUR_GROUPS; other <= group + NEIGHBOUR_GROUPS; other++) {
    if (Math.abs(other - group) <= OWN_GROUPS) continue;
    let rank = RIVALS_IGNORED;
    if (peaks[other] <= highest[rank]) continue;
    for (; rank > 0 && peaks[other] > highest[rank - 1]; rank--) highest[rank] = highest[rank - 1];
    highest[rank] = peaks[other];
  }
  const quieterSide = Math.min(
    peaks[indexOfLargest(peaks, group - NEIGHBOUR_GROUPS, group - OWN_GROUPS)],
    peaks[indexOfLargest(peaks, group + OWN_GROUPS + 1, group + NEIGHBOUR_GROUPS + 1)],
  );
  return Math.min(highest[RIVALS_IGNORED], ONE_SIDED_MARGIN * quieterSide + LEAST_POWER);
}

/** The farthest cell over `threshold` that is reached from `from` without a long lull. */
export function endOfRun(
  powers: Float64Array,
  from: number,
  direction: 1 | -1,
  threshold: number,
): number {
  let last = from;
  for (
    let cell = from;
    Math.abs(cell - last) <= LONGEST_LULL + 1 && cell in powers;
    cell += direction
  ) {
    if (powers[cell] > threshold) last = cell;
  }
  return last;
}

function candidateAt(powers: Float64Array, peak: number, rival: number, cell: number): Candidate {
  const onset = endOfRun(powers, peak, -1, Math.sqrt(powers[peak] * rival));
  return { onset: Math.max(onset, peak - 4 * GROUP_CELLS) * cell, peak: peak * cell };
}

/** Looks at all but the first two frames and the last two. */
export function scan(samples: Float32Array, sampleRate: number): Scan {
  const powers = errorPowers(samples, sampleRate);
  const peaks = new Float64Array(powers.length / GROUP_CELLS);
  const peakOf = (group: number): number =>
    indexOfLargest(powers, group * GROUP_CELLS, (group + 1) * GROUP_CELLS);
  for (let group = 0; group < peaks.length; group++) peaks[group] = powers[peakOf(group)];
  const candidates: Candidate[] = [];
  const curve = new Float32Array(peaks.length / CURVE_GROUPS);
  const highest = new Float64Array(RIVALS_IGNORED + 1);
  for (let group = 2 * FRAME_GROUPS; group < peaks.length - 2 * FRAME_GROUPS; group++) {
    // The skirts of a peak are no candidates, but a second click beside the first is.
    if (peaks[group] < Math.max(peaks[group - 1], peaks[group + 1]) / 100) continue;
    const rival = rivalPower(peaks, group, highest);
    if (peaks[group] <= rival) continue;
    const contrastDb = powerToDb(peaks[group] / rival);
    const point = Math.floor(group / CURVE_GROUPS);
    curve[point] = clamp(contrastDb, curve[point], CANDIDATE_DB);
    if (contrastDb < CANDIDATE_DB) continue;
    candidates.push(candidateAt(powers, peakOf(group), rival, cellLength(sampleRate)));
  }
  return { candidates, curve };
}

/** The largest prediction error within a span, however little it stands out. */
export function loudestCandidate(samples: Float32Array, sampleRate: number, span: Span): Candidate {
  const cell = cellLength(sampleRate);
  const powers = errorPowers(samples, sampleRate);
  const peak = indexOfLargest(
    powers,
    Math.floor(span.startSample / cell),
    Math.ceil(span.endSample / cell),
  );
  const typical = quantile(powers.subarray(peak - FRAME_CELLS / 2, peak + FRAME_CELLS / 2), 0.9);
  return candidateAt(powers, peak, typical, cell);
}
