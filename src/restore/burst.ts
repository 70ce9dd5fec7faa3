// A close look at one candidate: where is the burst, and is it a defect or the attack of a note?
// After a defect the music goes on as before. After a stroke there is new sound, which the model
// of the sound before fails to predict. Lengths here are in cells of 0.18 ms.
import { clamp } from '../core/numbers';
import type { Span } from '../core/span';
import { dot, indexOfLargest, largestMagnitude, meanSquare, powerToDb } from '../dsp/statistics';
import { correlate, filteredPowers } from './kernel';
import { fitToLags, lagsOf, LEAST_POWER } from './prediction';
import { cellLength, endOfRun, scanOrder, type Candidate } from './scan';

// The constants were tuned on real clicks and synthetic pulses added to music, as in bench/suites.
export const CELLS_BEFORE = 128;
const CELLS_AFTER = 112;
export const LONGEST_CORE = 64;
/** The core ends early enough to leave room for `SOUND_AFTER`. */
const LATEST_CORE_END = CELLS_BEFORE + 80;
/** The model is fitted up to this far before the onset, clear of the lead-in. */
const MODEL_GAP = 4;
/** This model's peak is sought this near to the scan's. */
const PEAK_DRIFT = 4;
/** The model is told of ringing below about this pitch, at so many times the power after the onset. */
const RINGING = { hz: 100, weight: 10 };

/** Where the error's level is taken: the first two from the onset, the others from the core's end. */
const SOUND_EARLIER = { from: -CELLS_BEFORE, to: -CELLS_BEFORE / 2 };
const SOUND_BEFORE = { from: -68, to: -6 };
const SOUND_JUST_AFTER = { from: 3, to: 9 };
const SOUND_AFTER = { from: 9, to: 28 };
/** A level leaves out the loudest cells, where another click may lie. */
const QUIET_SHARE = 0.75;
/** Of noise, the mean of all cells over that of the quiet share. */
const QUIET_CELLS_TO_MEAN = 1.4;
/** The cells before and after a known neighbour that its error spoils, in each direction. */
const NEIGHBOUR_REACH = { forward: [2, 9], backward: [5, 6] };

/** The core is within 15 dB of the peak, and at least half way up to it in dB. */
const CORE_SHARE = 1 / 30;
/** The faint edges go on while they are 8 dB over the level, and within 40 dB of the peak. */
const EDGE = { overLevel: 6, ofPeak: 1e-4 };
/** A click has a faint lead-in and a longer, smooth tail that the error barely shows. */
const LEAD = { extra: 1, least: 3, most: 8 };
const TRAIL = { extra: 2, least: 8, most: 20 };

/** New sound can count this much against an event. A stroke's attack stands out by less. */
const MOST_RISE_DB = 7;
/** A spike this short is as unlike music as anything can be. Longer bursts must be louder. */
const SPIKE_MS = 0.1;
const LENGTH_WEIGHT = 0.6;

/** Slopes are taken over this time, so that they are alike at high rates. */
const SLOPE_SECONDS = 20e-6;
/** The length of a low-pass that keeps what lies below about 6 kHz. */
const LOW_PASS_SECONDS = 5 / 44100;
/** A burst of such a strength gets a second look, which must do this much better. */
const UNCLEAR_DB = { least: 7, most: 25 };
const SECOND_LOOK_DB = 1.5;
/** A burst this much weaker than the one that it touches is that one's echo in the filter. */
const ECHO_DB = 20;

export interface Burst extends Span {
  /** The violent part, without the lead-in and the trail. */
  readonly core: Span;
  /** The core's largest excursion. */
  readonly height: number;
  /** The length of a steady burst whose energy is as concentrated in time. */
  readonly effectiveMs: number;
  /** The power of its steps from sample to sample, over the height squared: near 1 for white noise. */
  readonly roughness: number;
  /** In dB. */
  readonly strength: number;
  /** The error filter that it was measured with, and the power that the music leaves in it. */
  readonly taps: Float64Array;
  readonly level: number;
}

/** The error filter of the sound before `onset`, made deaf to the ringing that follows a scratch. */
export function filterBefore(
  samples: Float32Array,
  sampleRate: number,
  onset: number,
): Float64Array {
  const cell = cellLength(sampleRate);
  const end = onset - MODEL_GAP * cell;
  const lags = lagsOf(
    samples.subarray(end - CELLS_BEFORE * cell, end),
    2 * scanOrder(sampleRate) + 1,
  );
  const ringing = RINGING.weight * meanSquare(samples.subarray(onset, onset + CELLS_AFTER * cell));
  const turn = (2 * Math.PI * RINGING.hz) / sampleRate;
  return fitToLags(lags.map((lag, k) => lag + ringing * Math.exp(-0.5 * (turn * k) ** 2))).taps;
}

/** The usual power of some cells, counted from `origin`. Those that are NaN do not count. */
function levelOf(
  powers: Float64Array,
  origin: number,
  { from, to }: { from: number; to: number },
): number {
  const sorted = powers.slice(origin + from, origin + to).sort();
  let known = sorted.length;
  while (Number.isNaN(sorted[known - 1])) known--;
  const count = Math.ceil(QUIET_SHARE * known);
  let sum = 0;
  for (let cell = 0; cell < count; cell++) sum += sorted[cell];
  return (QUIET_CELLS_TO_MEAN * sum) / Math.max(1, count) + LEAST_POWER;
}

/** (Σx²)² / Σx⁴: the length of a steady signal whose energy is as concentrated. */
function effectiveLength(values: Float64Array): number {
  let fourths = Number.MIN_VALUE;
  for (let n = 0; n < values.length; n++) fourths += (values[n] * values[n]) ** 2;
  return dot(values, values) ** 2 / fourths;
}

function slopeFilter(sampleRate: number): Float64Array {
  return new Float64Array(Math.ceil(SLOPE_SECONDS * sampleRate) + 1).with(0, -1).with(-1, 1);
}

function shapeOfCore(
  samples: Float32Array,
  sampleRate: number,
  core: Span,
  taps: Float64Array,
): Pick<Burst, 'height' | 'effectiveMs' | 'roughness'> {
  const { startSample, endSample } = core;
  const through = (filter: Float64Array): Float64Array =>
    correlate(filter, samples.subarray(startSample - filter.length + 1, endSample));
  // Music lengthens the slopes, and the filter's own ringing lengthens the error.
  const slopes = through(slopeFilter(sampleRate));
  const length = Math.min(effectiveLength(slopes), effectiveLength(through(taps)));
  const height = largestMagnitude(
    samples.subarray(startSample, endSample),
    samples[startSample - 1],
  );
  return {
    height,
    roughness: dot(slopes, slopes) / (effectiveLength(slopes) * height ** 2 || 1),
    effectiveMs: (1000 * length) / sampleRate,
  };
}

/** Measures with a given error filter, and looks past the `neighbours`, which may be clicks too. */
export function measureWith(
  taps: Float64Array,
  samples: Float32Array,
  sampleRate: number,
  { onset, peak }: Candidate,
  neighbours: readonly Candidate[] = [],
): Burst {
  const cell = cellLength(sampleRate);
  const from = onset - CELLS_BEFORE * cell;
  const to = onset + CELLS_AFTER * cell;
  const spanOf = (first: number, end: number): Span => ({
    startSample: from + first * cell,
    endSample: from + end * cell,
  });

  // The forward error shows where a burst starts, and the backward error where it ends.
  const order = taps.length - 1;
  const cellOf = (sample: number): number => (sample - from) / cell;
  const [peakFrom, peakTo] = [cellOf(peak) - PEAK_DRIFT, cellOf(peak) + PEAK_DRIFT];
  const forward = filteredPowers(taps, samples.subarray(from - order, from + peakTo * cell), cell);
  const backward = new Float64Array(CELLS_BEFORE + CELLS_AFTER);
  const late = samples.subarray(from + peakFrom * cell, to + order);
  backward.set(filteredPowers(taps.toReversed(), late, cell), peakFrom);
  for (const other of neighbours) {
    const [least, most] = other.peak < peak ? [0, peakFrom] : [peakTo, backward.length];
    const hide = (powers: Float64Array, [before, after]: number[]): unknown =>
      powers.fill(
        NaN,
        clamp(cellOf(other.onset) - before, least, most),
        clamp(cellOf(other.peak) + after, least, most),
      );
    hide(forward, NEIGHBOUR_REACH.forward);
    hide(backward, NEIGHBOUR_REACH.backward);
  }
  const top = indexOfLargest(forward, peakFrom, peakTo);
  const power = forward[top] + LEAST_POWER;
  const before = levelOf(forward, CELLS_BEFORE, SOUND_BEFORE);
  const loud = Math.max(CORE_SHARE * power, Math.sqrt(power * before));
  const first = Math.max(endOfRun(forward, top, -1, loud), top - LONGEST_CORE);
  const last = Math.min(endOfRun(backward, top, 1, loud), first + LONGEST_CORE, LATEST_CORE_END);
  const core = spanOf(first, last + 1);
  const shape = shapeOfCore(samples, sampleRate, core, taps);

  const level = Math.max(before, levelOf(backward, last, SOUND_AFTER));
  const justAfter = levelOf(backward, last, SOUND_JUST_AFTER);
  const earlier = Math.min(before, levelOf(forward, CELLS_BEFORE, SOUND_EARLIER));
  const isolationDb = powerToDb(power / Math.sqrt(level * Math.max(level, justAfter)));
  const riseDb = Math.min(MOST_RISE_DB, powerToDb(level / earlier));
  const lengthDb = LENGTH_WEIGHT * powerToDb(Math.max(1, shape.effectiveMs / SPIKE_MS));

  const faint = Math.max(EDGE.overLevel * level, EDGE.ofPeak * power);
  const lead = first - endOfRun(forward, first, -1, faint) + LEAD.extra;
  const trail = endOfRun(backward, last, 1, faint) - last + TRAIL.extra;
  return {
    ...spanOf(
      first - clamp(lead, LEAD.least, LEAD.most),
      last + clamp(trail, TRAIL.least, TRAIL.most),
    ),
    core,
    ...shape,
    taps,
    level,
    strength: isolationDb - riseDb - lengthDb,
  };
}

function withLowPass(taps: Float64Array, width: number): Float64Array {
  const hump = new Float64Array(width).map(
    (_, n) => Math.sin((Math.PI * (n + 1)) / (width + 1)) ** 2,
  );
  const padded = new Float64Array(taps.length + 2 * (width - 1));
  padded.set(taps, width - 1);
  return correlate(hump, padded);
}

/** A dull pop has no treble, so a faint burst gets a second look with the treble left out. */
export function measureBurst(
  samples: Float32Array,
  sampleRate: number,
  candidate: Candidate,
): Burst {
  const taps = filterBefore(samples, sampleRate, candidate.onset);
  const bright = measureWith(taps, samples, sampleRate, candidate);
  const width = Math.round(LOW_PASS_SECONDS * sampleRate);
  if (width < 2 || bright.strength < UNCLEAR_DB.least || bright.strength > UNCLEAR_DB.most)
    return bright;
  const dull = measureWith(withLowPass(taps, width), samples, sampleRate, candidate);
  const strength = dull.strength - SECOND_LOOK_DB;
  return strength > bright.strength ? { ...dull, strength } : bright;
}

/** Bursts in order of time, none overlapping. Of two that share a core, the stronger stays. */
export function disjoint<Found extends Burst>(bursts: readonly Found[]): Found[] {
  const kept: Found[] = [];
  for (const burst of bursts.toSorted((a, b) => a.core.startSample - b.core.startSample)) {
    const last = kept.at(-1);
    if (!last || last.endSample <= burst.startSample) kept.push(burst);
    else if (
      last.core.endSample < burst.core.startSample &&
      Math.abs(last.strength - burst.strength) < ECHO_DB
    ) {
      const border = clamp(burst.startSample, last.core.endSample + 1, burst.core.startSample);
      kept.splice(-1, 1, { ...last, endSample: border }, { ...burst, startSample: border });
    } else if (burst.strength > last.strength) {
      const startSample = Math.max(burst.startSample, kept.at(-2)?.endSample ?? 0);
      kept.splice(-1, 1, { ...burst, startSample });
    }
  }
  return kept;
}
