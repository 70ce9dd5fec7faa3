// Our detector, on one excerpt of one channel.
import {
  firstEndingAfter,
  intersection,
  mergedSpans,
  overlaps,
  overlapsAny,
  shifted,
  spansBetween,
  widened,
  type Span,
} from '../core/span';
import { clippedBursts, findPlateaus } from './clipping';
import { measureCrowds } from './crowd';
import { longBurstFrom } from './long-burst';
import { narrowedToTick } from './outlier';
import { isMouthClick, speechLevelDb } from './mouth';
import { findDropouts } from './dropouts';
import type { Unrepairable } from './unrepairable';
import { continueBeyond, recordedSpan, type Excerpt } from './excerpt';
import { disjoint, measureBurst, type Burst } from './burst';
import { byTime, type Defect } from './defect';
import { TRAITS } from './methods';
import { cellLength, curveHop, FRAME_CELLS, scan, type Scan } from './scan';
import { fitTail, storedKnots } from './tail/fit';
import { knotSpacing, MOST_KNOTS, splineLength, subtractSpline } from './tail/knots';
import { hasTail } from './tail/presence';

/** Weaker bursts are mostly drum strokes, whose ringing would be slow to fit and is music. */
const LEAST_PULSE_DB = 11;
/** Fewer knots than this say too little of a tail. */
const FEWEST_KNOTS = 12;
/** A later burst with this share of a burst's weight may start a tail of its own. */
const RIVAL_SHARE = 0.12;

/** The step at a dropout's edge shows in the error for this many cells. */
const EDGE_CELLS = 4;

/** The clicks of discs are shorter. With no tail, so long a burst is often a dry drum stroke. */
const STROKE = { ms: 0.4, db: 5 };

export interface Findings {
  readonly defects: Defect[];
  readonly unrepairable?: Unrepairable[];
  /** The strength at each hop. */
  readonly curve: Float32Array;
}

/** How much sound an excerpt needs on either side of the span that is searched. */
export function searchMargin(sampleRate: number): number {
  const frame = FRAME_CELLS * cellLength(sampleRate);
  return frame * (Math.ceil((2 * MOST_KNOTS * knotSpacing(sampleRate)) / frame) + 1);
}

/** The event in the recording's own samples. It is empty if the burst lies beyond an end. */
export function defectOf(excerpt: Excerpt, burst: Burst, knots: readonly number[] = []): Defect {
  const { channel, frameCount, sampleRate } = excerpt;
  const span = shifted(burst, excerpt.startSample);
  const startSample = Math.max(0, span.startSample);
  const burstEndSample = Math.min(frameCount, span.endSample);
  const { strength } = burst;
  const tail = { startSample: excerpt.startSample + burst.core.endSample, knots };
  const tailEnd = Math.min(
    frameCount,
    tail.startSample + splineLength(knots.length, knotSpacing(sampleRate)),
  );
  return tailEnd > burstEndSample && tail.startSample >= startSample
    ? { kind: 'pulse', channel, startSample, endSample: tailEnd, strength, burstEndSample, tail }
    : { kind: 'click', channel, startSample, endSample: burstEndSample, strength };
}

/** The knots of a burst's tail, or none. `later` has the bursts that may start tails of their own. */
export function tailAfter(excerpt: Excerpt, burst: Burst, later: readonly Burst[]): number[] {
  if (burst.strength < LEAST_PULSE_DB) return [];
  const { samples, sampleRate } = excerpt;
  const spacing = knotSpacing(sampleRate);
  const knotsUntil = (sample: number): number =>
    Math.floor((sample - burst.core.endSample) / spacing) - 2;
  const weight = ({ height, effectiveMs }: Burst): number => height * effectiveMs;
  const rival = later.find(
    (other) =>
      knotsUntil(other.startSample) >= FEWEST_KNOTS && weight(other) > RIVAL_SHARE * weight(burst),
  );
  const room = Math.min(
    rival ? knotsUntil(rival.startSample) : Infinity,
    knotsUntil(recordedSpan(excerpt).endSample),
  );
  const isAlone = room >= MOST_KNOTS;
  if (room < FEWEST_KNOTS || !hasTail(samples, sampleRate, burst, isAlone)) return [];
  return storedKnots(fitTail(samples, sampleRate, burst, Math.min(room, MOST_KNOTS), isAlone));
}

function startsIn({ startSample }: Span, span: Span): boolean {
  return startSample >= span.startSample && startSample < span.endSample;
}

function isSure({ strength }: Pick<Burst, 'strength'>): boolean {
  return strength >= TRAITS.burin.usual;
}

/** A burst that proved to have no tail. */
function asClick({ samples, sampleRate }: Excerpt, burst: Burst): Burst {
  return burst.effectiveMs > STROKE.ms
    ? { ...burst, strength: Math.round(10 * (burst.strength - STROKE.db)) / 10 }
    : narrowedToTick(samples, sampleRate, burst);
}

/** The bursts of `leastStrength` or more that start in `own`, each with its tail if it has one. */
function clicksAndPulses(
  excerpt: Excerpt,
  bursts: readonly Burst[],
  own: Span,
  leastStrength: number,
  speechDb: number | undefined,
): Defect[] {
  const { samples, sampleRate } = excerpt;
  const sure = bursts.filter(isSure);
  const defects: Defect[] = [];
  for (const burst of bursts) {
    const isWanted = startsIn(burst.core, own) && burst.strength >= leastStrength;
    if (burst.core.startSample >= own.endSample || !(isSure(burst) || isWanted)) continue;
    const mouth = speechDb !== undefined && isMouthClick(samples, sampleRate, burst, speechDb);
    const later = sure.slice(firstEndingAfter(sure, burst.endSample));
    const knots = mouth ? [] : tailAfter(excerpt, burst, later);
    // The next pulse may begin inside this one's tail.
    if (isSure(burst))
      subtractSpline(samples, knotSpacing(sampleRate), burst.core.endSample, knots);
    if (!isWanted) continue;
    const defect = defectOf(excerpt, knots.length > 0 ? burst : asClick(excerpt, burst), knots);
    if (defect.strength >= leastStrength) defects.push({ ...defect, ...(mouth && { mouth }) });
  }
  return defects;
}

/** Without the faint edges that reach into a hole, which its core does not. */
function clearOf(holes: readonly Span[], burst: Burst): Burst {
  const free = spansBetween(holes, burst).find((span) => overlaps(span, burst.core));
  return { ...burst, ...free };
}

/** The bursts at a scan's candidates and spikes, and apart from them the long ones. */
function measureAll(
  { samples, sampleRate }: Excerpt,
  { candidates, spikes }: Scan,
  within: Span,
): { bursts: Burst[]; long: Span[] } {
  const single = candidates
    .filter(({ peak }) => peak >= within.startSample && peak < within.endSample)
    .map((candidate) => measureBurst(samples, sampleRate, candidate));
  const crowds = measureCrowds(samples, sampleRate, spikes);
  return {
    bursts: [...single, ...crowds.bursts]
      .filter(({ core }) => !overlapsAny(crowds.edges, core))
      .map((burst) => ({ ...burst, strength: Math.round(10 * burst.strength) / 10 })),
    long: mergedSpans(single.flatMap((burst) => longBurstFrom(samples, sampleRate, burst) ?? [])),
  };
}

/**
 * The events of `leastStrength` or more that start in the excerpt, margins aside. What is found of
 * an event does not depend on `leastStrength`. The excerpt's samples are overwritten.
 */
export function findInExcerpt(excerpt: Excerpt, leastStrength: number): Findings {
  const { samples, sampleRate, channel } = excerpt;
  const whole = { startSample: 0, endSample: samples.length };
  const recorded = intersection(recordedSpan(excerpt), whole) ?? whole;
  const own = widened(whole, -searchMargin(sampleRate));
  const near = widened(own, MOST_KNOTS * knotSpacing(sampleRate));
  const placed = (span: Span): Span & { channel: number } => ({
    channel,
    ...shifted(span, excerpt.startSample),
  });

  const plateaus = findPlateaus(samples, recorded);
  const { dropouts, gaps } = findDropouts(samples, sampleRate, recorded);
  continueBeyond(samples, sampleRate, recorded);
  const scanned = scan(samples, sampleRate);
  const measured = measureAll(
    excerpt,
    scanned,
    widened(near, FRAME_CELLS * cellLength(sampleRate)),
  );
  const holes = mergedSpans([...dropouts, ...gaps, ...measured.long]);
  const possible = measured.bursts
    .filter(({ core }) => startsIn(core, near) && overlaps(core, recorded))
    .filter(({ core }) => !overlapsAny(holes, widened(core, EDGE_CELLS * cellLength(sampleRate))));
  const listable = possible.filter(({ strength }) => strength >= TRAITS.burin.least);
  const clipped = new Set(clippedBursts(samples, sampleRate, listable, plateaus));
  const bursts = disjoint(listable.filter((burst) => !clipped.has(burst))).map((burst) =>
    overlapsAny(holes, burst) ? clearOf(holes, burst) : burst,
  );

  const hop = curveHop(sampleRate);
  const { curve } = scanned;
  for (const { startSample, strength } of [
    ...possible.filter((burst) => !clipped.has(burst)),
    ...dropouts,
  ]) {
    const point = Math.floor(startSample / hop);
    curve[point] = Math.max(curve[point], strength);
  }

  const frame = FRAME_CELLS * cellLength(sampleRate);
  const lags = scanned.lags.slice(
    Math.ceil(recorded.startSample / frame),
    recorded.endSample / frame,
  );
  const found = clicksAndPulses(
    excerpt,
    bursts,
    own,
    leastStrength,
    speechLevelDb(lags, sampleRate),
  );
  const lost = dropouts
    .filter((run) => startsIn(run, own) && run.strength >= leastStrength)
    .map((run): Defect => ({ kind: 'dropout', ...placed(run), strength: run.strength }));
  const unrepairable = (kind: Unrepairable['kind'], spans: readonly Span[]): Unrepairable[] =>
    mergedSpans(spans)
      .filter((span) => startsIn(span, own))
      .map((span) => ({ kind, ...placed(span) }));
  const sure = bursts.filter(isSure);
  const crests = [...plateaus, ...[...clipped].filter(isSure).map(({ core }) => core)];
  return {
    defects: [...found, ...lost].sort(byTime),
    unrepairable: [
      ...unrepairable('gap', gaps.filter(isSure)),
      ...unrepairable('burst', measured.long),
      ...unrepairable(
        'clipping',
        crests.filter((crest) => !overlapsAny(sure, crest)),
      ),
    ],
    curve: curve.slice(own.startSample / hop, own.endSample / hop),
  };
}
