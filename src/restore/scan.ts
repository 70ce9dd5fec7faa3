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
/** Ticks 3 ms apart spoil the model so much that they stand only this far above the lulls. */
const SPIKE_RATIO = 25;
/** A spike is the highest cell within this many each way. */
const SPIKE_CELLS = 10;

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
  /** Peaks that stand far above the quiet on both sides, whatever other peaks are near. */
  readonly spikes: Candidate[];
  /** The autocovariance of each frame. */
  readonly lags: Float64Array[];
  /** The contrast in dB at each hop, up to that of a candidate. */
  readonly curve: Float32Array;
}

export function frameLags(samples: Float32Array, sampleRate: number): Float64Array[] {
  const length = FRAME_CELLS * cellLength(sampleRate);
  return range(Math.floor(samples.length / length)).map((frame) =>
    lagsOf(
      samples.subarray((frame + 0.25) * length, (frame + 0.75) * length),
      scanOrder(sampleRate),
    ),
  );
}

/** A model fitted to one frame alone would learn to predict the frame's own click. */
export function frameFilter(lags: readonly Float64Array[], frame: number): Float64Array {
  const pooled = new Float64Array(lags[frame].length);
  for (let k = 0; k < pooled.length; k++)
    pooled[k] = lags[frame - 1][k] + lags[frame][k] / 2 + lags[frame + 1][k];
  return fitToLags(pooled).taps;
}

function errorPowers(
  samples: Float32Array,
  sampleRate: number,
  lags: readonly Float64Array[],
): Float64Array {
  const cell = cellLength(sampleRate);
  const frameLength = FRAME_CELLS * cell;
  const powers = new Float64Array(lags.length * FRAME_CELLS);
  for (let frame = 1; frame < lags.length - 1; frame++) {
    const start = frame * frameLength;
    const withPast = samples.subarray(start - scanOrder(sampleRate), start + frameLength);
    powers.set(filteredPowers(frameFilter(lags, frame), withPast, cell), frame * FRAME_CELLS);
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

/** The mean power of the quietest few cells in a row, among those of one group's length from `from`. */
function lullPower(powers: Float64Array, from: number): number {
  let least = Infinity;
  for (let cell = from; cell < from + GROUP_CELLS; cell += 4) {
    least = Math.min(least, powers[cell] + powers[cell + 1] + powers[cell + 2] + powers[cell + 3]);
  }
  return least / 4 + LEAST_POWER;
}

function spikeAt(powers: Float64Array, peak: number, cell: number): Candidate | undefined {
  const before = lullPower(powers, peak - GROUP_CELLS);
  if (powers[peak] < SPIKE_RATIO * before) return undefined;
  if (powers[peak] < SPIKE_RATIO * lullPower(powers, peak + 1)) return undefined;
  if (indexOfLargest(powers, peak - SPIKE_CELLS, peak + SPIKE_CELLS + 1) !== peak) return undefined;
  return candidateAt(powers, peak, SPIKE_RATIO * before, cell);
}

/** Looks at all but the first two frames and the last two. */
export function scan(samples: Float32Array, sampleRate: number): Scan {
  const lags = frameLags(samples, sampleRate);
  const powers = errorPowers(samples, sampleRate, lags);
  const peaks = new Float64Array(powers.length / GROUP_CELLS);
  const peakCells = new Int32Array(peaks.length);
  for (let group = 0; group < peaks.length; group++) {
    peakCells[group] = indexOfLargest(powers, group * GROUP_CELLS, (group + 1) * GROUP_CELLS);
    peaks[group] = powers[peakCells[group]];
  }
  const candidates: Candidate[] = [];
  const spikes: Candidate[] = [];
  const curve = new Float32Array(peaks.length / CURVE_GROUPS);
  const highest = new Float64Array(RIVALS_IGNORED + 1);
  for (let group = 2 * FRAME_GROUPS; group < peaks.length - 2 * FRAME_GROUPS; group++) {
    const spike = spikeAt(powers, peakCells[group], cellLength(sampleRate));
    if (spike) spikes.push(spike);
    // The skirts of a peak are no candidates, but a second click beside the first is.
    if (peaks[group] < Math.max(peaks[group - 1], peaks[group + 1]) / 100) continue;
    const rival = rivalPower(peaks, group, highest);
    if (peaks[group] <= rival) continue;
    const contrastDb = powerToDb(peaks[group] / rival);
    const point = Math.floor(group / CURVE_GROUPS);
    curve[point] = clamp(contrastDb, curve[point], CANDIDATE_DB);
    if (contrastDb < CANDIDATE_DB) continue;
    candidates.push(candidateAt(powers, peakCells[group], rival, cellLength(sampleRate)));
  }
  return { candidates, spikes, lags, curve };
}

/** The largest prediction error within a span, however little it stands out. */
export function loudestCandidate(samples: Float32Array, sampleRate: number, span: Span): Candidate {
  const cell = cellLength(sampleRate);
  const powers = errorPowers(samples, sampleRate, frameLags(samples, sampleRate));
  const peak = indexOfLargest(
    powers,
    Math.floor(span.startSample / cell),
    Math.ceil(span.endSample / cell),
  );
  const typical = quantile(powers.subarray(peak - FRAME_CELLS / 2, peak + FRAME_CELLS / 2), 0.9);
  return candidateAt(powers, peak, typical, cell);
}
