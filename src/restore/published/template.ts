// Vaseghi's template method, in the low band: slide a typical pulse along the sound, and where the
// normalised correlation nears 1, subtract it scaled.
import { wholeSpan, type Recording } from '../../audio/recording';
import { checkpoint, stepOf, type Job } from '../../core/job';
import { blocksOf } from '../../core/span';
import { dot } from '../../dsp/statistics';
import type { Defect } from '../defect';
import { defectOf } from '../find';
import { correlate } from '../kernel';
import { TRAITS } from '../methods';
import { LEAST_POWER } from '../prediction';
import { append, type ChannelFindings } from '../search';
import { storedKnots } from '../tail/fit';
import { knotSpacing, lowBand, MOST_KNOTS, subtractSpline } from '../tail/knots';
import { addScaled } from '../tail/whitening';
import { burstWithin, locatingMargin, peaksOf, strengthOf, type Located } from './locate';

/** The part of the template that is matched holds this share of its energy. */
const MATCHED_ENERGY = 0.99;
const KNOTS_A_READ = 8192;
/** The burst lies within this many knots before a match. */
const BURST_KNOTS = 12;
const KNOTS_A_POINT = 16;

interface Match extends Located {
  /** The low band after the burst, and the template's scale in it. */
  readonly band: Float64Array;
  readonly scale: number;
  readonly strength: number;
}

async function readLowBand(
  recording: Recording,
  channel: number,
  origin: number,
  knots: number,
): Promise<Float64Array> {
  const spacing = knotSpacing(recording.sampleRate);
  const samples = await recording.read(channel, origin - 2 * spacing, (knots + 3) * spacing);
  return lowBand(samples, spacing, 2 * spacing, 0, knots);
}

/** The tail with the most energy, as `lowBand` sees it. Its sign does not matter. */
export function templateFrom(
  tails: readonly (readonly number[])[],
  sampleRate: number,
): Float64Array {
  const spacing = knotSpacing(sampleRate);
  const largest = tails.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a), []);
  const samples = new Float32Array((MOST_KNOTS + 3) * spacing);
  subtractSpline(samples, spacing, 2 * spacing, largest);
  return lowBand(samples, spacing, 2 * spacing, 0, MOST_KNOTS);
}

function matchedPart(template: Float64Array): Float64Array {
  let left = MATCHED_ENERGY * dot(template, template);
  return template.subarray(0, 1 + template.findIndex((value) => (left -= value * value) <= 0));
}

/** The size of the normalised correlation at each knot of a channel. */
async function likeness(
  recording: Recording,
  channel: number,
  template: Float64Array,
  job: Job,
): Promise<Float32Array> {
  const spacing = knotSpacing(recording.sampleRate);
  const part = matchedPart(template);
  const [energy, ones] = [dot(part, part), part.map(() => 1)];
  const curve = new Float32Array(Math.ceil(recording.frameCount / spacing));
  for (const { startSample, endSample } of blocksOf(wholeSpan(recording), KNOTS_A_READ * spacing)) {
    checkpoint(job, startSample / recording.frameCount);
    const count = Math.ceil((endSample - startSample) / spacing);
    const band = await readLowBand(recording, channel, startSample, count + part.length - 1);
    const energies = correlate(
      ones,
      band.map((value) => value * value),
    );
    const values = correlate(part, band).map(
      (product, k) => Math.abs(product) / Math.sqrt(energy * energies[k] + LEAST_POWER),
    );
    curve.set(values, startSample / spacing);
  }
  return curve;
}

async function* matchesOf(
  recording: Recording,
  channel: number,
  template: Float64Array,
  curve: Float32Array,
  least: number,
  job: Job,
): AsyncGenerator<Match> {
  const { sampleRate } = recording;
  const spacing = knotSpacing(sampleRate);
  const part = matchedPart(template);
  for (const knot of peaksOf(curve, least, part.length)) {
    checkpoint(job, knot / curve.length);
    const span = {
      startSample: (knot - BURST_KNOTS) * spacing,
      endSample: (knot + BURST_KNOTS / 2) * spacing,
    };
    const { excerpt, burst } = await burstWithin(
      recording,
      channel,
      span,
      locatingMargin(sampleRate),
    );
    const band = await readLowBand(
      recording,
      channel,
      excerpt.startSample + burst.core.endSample,
      MOST_KNOTS,
    );
    yield {
      excerpt,
      burst,
      band,
      scale: dot(part, band) / dot(part, part),
      strength: strengthOf(curve[knot]),
    };
  }
}

/** Matches `typical`, refines it by averaging the matches, and matches again. */
export async function searchByTemplate(
  recording: Recording,
  channel: number,
  typical: Float64Array,
  least: number,
  job: Job,
): Promise<ChannelFindings> {
  const spacing = knotSpacing(recording.sampleRate);
  const first = await likeness(recording, channel, typical, stepOf(job, 0, 0.3));
  // The first template has no music in it, so it counts as much as several matches.
  const sum = typical.map((value) => 4 * value);
  let weight = 4;
  for await (const { band, scale } of matchesOf(
    recording,
    channel,
    typical,
    first,
    TRAITS.template.usual,
    stepOf(job, 0.3, 0.5),
  )) {
    // The burst spoils the first knots.
    band.set(typical.subarray(0, 3).map((value) => scale * value));
    addScaled(sum, band, scale);
    weight += scale ** 2;
  }
  const template = sum.map((value) => value / weight);

  const fine = await likeness(recording, channel, template, stepOf(job, 0.5, 0.8));
  const defects: Defect[] = [];
  for await (const { excerpt, burst, scale, strength } of matchesOf(
    recording,
    channel,
    template,
    fine,
    least,
    stepOf(job, 0.8, 1),
  )) {
    const knots = storedKnots(template.map((value) => scale * value));
    append(defects, { ...defectOf(excerpt, burst, knots), strength });
  }
  const curve = new Float32Array(Math.ceil(fine.length / KNOTS_A_POINT)).map((_, point) =>
    Math.max(...fine.subarray(point * KNOTS_A_POINT, (point + 1) * KNOTS_A_POINT)),
  );
  return { defects, curve, hop: KNOTS_A_POINT * spacing };
}
