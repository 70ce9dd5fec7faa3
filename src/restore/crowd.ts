// Clicks that come close together hide one another: each spoils the model, and is the rival of the
// rest. Here the model is fitted between them, and each is measured against the quiet between them.
import { range } from '../core/numbers';
import { mergedSpans, spansBetween, lengthOf, widened, type Span } from '../core/span';
import { burg } from '../dsp/autoregression';
import { indexOfLargest, largestMagnitude } from '../dsp/statistics';
import { slopesOf } from './kernel';
import { CELLS_BEFORE, measureWith, type Burst } from './burst';
import { TICK_MS } from './outlier';
import { cellLength, scanOrder, type Candidate } from './scan';

/** The cells before a spike's onset and after its peak that the model is not fitted to. */
const SPOILT = { before: 2, after: 7 };
/** Spikes within this many cells of the first share a model. */
const SHARED_CELLS = 128;

/**
 * Against the lulls, sounds stand higher than against all that is near. So this much is taken off
 * all but ticks: for any spike (tabla reaches 18 dB), for those of a pitch, and for those that are
 * also smooth and shape the wave (a close trumpet reaches 25 dB).
 */
const PENALTY_DB = { any: 4, pitched: 10, brass: 15 };
/** Brass is smoother than this, and ticks are near 1. */
const BRASS_ROUGHNESS = 0.1;
/** So many spikes in a row, above 33 Hz and evenly spaced to within a share, are a pitch. */
const PITCH = { spikes: 4, longestSeconds: 0.03, jitter: 0.06 };
/** A spike that shapes the wave is at least this share of its height. */
const WAVE_SHARE = 0.5;
/** The two sides of a sawtooth's or a square's edge differ at all these distances, in cells. */
const STEP_CELLS = [0.5, 1, 2, 4];
/** The error peaks within this many cells of the edge. */
const STEP_SEARCH_CELLS = 3;

export interface Crowds {
  readonly bursts: Burst[];
  /** The spikes that are an oscillator's edges, and no clicks however they stand out. */
  readonly edges: Span[];
}

/** Whether a spike is one of several that are evenly spaced. A pulse wave has two in each period. */
function isPitched(spikes: readonly Candidate[], index: number, sampleRate: number): boolean {
  const isEven = (middle: number, stride: number): boolean => {
    const early = spikes[middle]?.peak - spikes[middle - stride]?.peak;
    const late = spikes[middle + stride]?.peak - spikes[middle]?.peak;
    const slack = PITCH.jitter * early + cellLength(sampleRate);
    return early < PITCH.longestSeconds * sampleRate && Math.abs(early - late) <= slack;
  };
  const isRunAt = (first: number, stride: number): boolean =>
    range(PITCH.spikes - 2).every((step) => isEven(first + (step + 1) * stride, stride));
  return [1, 2].some((stride) =>
    range(PITCH.spikes).some((back) => isRunAt(index - back * stride, stride)),
  );
}

/** The least height at which a spike shapes the wave that it is in. */
function waveHeight(samples: Float32Array, { peak }: Candidate, cell: number): number {
  const reach = CELLS_BEFORE * cell;
  return WAVE_SHARE * largestMagnitude(samples.subarray(peak - reach, peak + reach));
}

/** Whether the whole wave jumps at the spike's steepest point, and does not come back. */
function isStep(samples: Float32Array, spike: Candidate, cell: number): boolean {
  const from = spike.peak - STEP_SEARCH_CELLS * cell;
  const slopes = slopesOf(samples.subarray(from, spike.peak + STEP_SEARCH_CELLS * cell));
  const at = from + indexOfLargest(slopes.map(Math.abs));
  const jumps = STEP_CELLS.map((cells) => Math.ceil(cells * cell)).map(
    (reach) => samples[at + reach] - samples[at - reach],
  );
  const jump = Math.max(Math.min(...jumps), -Math.max(...jumps));
  const isSudden = largestMagnitude(slopes) * (cell >> 1) > jump;
  return isSudden && jump > waveHeight(samples, spike, cell);
}

/** The error filter of what lies between the spikes, if enough does. */
function filterBetween(
  samples: Float32Array,
  sampleRate: number,
  spikes: readonly Candidate[],
  window: Span,
): Float64Array | undefined {
  const [cell, order] = [cellLength(sampleRate), scanOrder(sampleRate)];
  const spoilt = spikes.map(({ onset, peak }) => ({
    startSample: onset - SPOILT.before * cell,
    endSample: peak + SPOILT.after * cell,
  }));
  const runs = spansBetween(mergedSpans(spoilt), window)
    .filter((run) => lengthOf(run) > order + 1)
    .map((run) => new Float64Array(samples.subarray(run.startSample, run.endSample)));
  return runs.length > 0 ? burg(runs, order).reverse() : undefined;
}

/** Measures each of the spikes, which are in order, that has another near it. */
export function measureCrowds(
  samples: Float32Array,
  sampleRate: number,
  spikes: readonly Candidate[],
): Crowds {
  const cell = cellLength(sampleRate);
  const reach = CELLS_BEFORE * cell;
  const crowds: Crowds = { bursts: [], edges: [] };
  const steps = spikes.map((spike) => isStep(samples, spike, cell));
  function penaltyDb({ roughness, height }: Burst, index: number): number {
    if (!isPitched(spikes, index, sampleRate)) return PENALTY_DB.any;
    const isBrass =
      roughness < BRASS_ROUGHNESS && height > waveHeight(samples, spikes[index], cell);
    return isBrass ? PENALTY_DB.brass : PENALTY_DB.pitched;
  }
  let model: { taps?: Float64Array; until: number } = { until: 0 };
  let [first, end] = [0, 0];
  for (const [index, spike] of spikes.entries()) {
    const window = { startSample: spike.onset - reach, endSample: spike.onset + reach };
    while (spikes[first].peak + SPOILT.after * cell < window.startSample) first++;
    while (spikes[end]?.onset - SPOILT.before * cell < window.endSample) end++;
    if (end - first < 2) continue;
    if (steps[index] && (steps[index - 1] || steps[index + 1])) {
      const place = { startSample: spike.onset, endSample: spike.peak + cell };
      crowds.edges.push(widened(place, STEP_SEARCH_CELLS * cell));
      continue;
    }
    const near = spikes.slice(first, end);
    if (spike.onset >= model.until) {
      const taps = filterBetween(samples, sampleRate, near, window);
      model = { taps, until: spike.onset + SHARED_CELLS * cell };
    }
    if (!model.taps) continue;
    const neighbours = near.filter((other) => other !== spike);
    const burst = measureWith(model.taps, samples, sampleRate, spike, neighbours);
    const penalty = burst.effectiveMs > TICK_MS ? penaltyDb(burst, index) : 0;
    crowds.bursts.push({ ...burst, strength: burst.strength - penalty });
  }
  return { ...crowds, edges: mergedSpans(crowds.edges) };
}
