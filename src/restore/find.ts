// Our detector, on one block of one channel.
import { overlaps, widened, type Span } from '../core/span';
import { continueBeyond, recordedSpan, shifted, type Block } from './block';
import { disjoint, measureBurst, type Burst } from './burst';
import type { Defect } from './defect';
import { TRAITS } from './methods';
import { cellLength, curveHop, FRAME_CELLS, scan } from './scan';
import { fitTail, storedKnots } from './tail/fit';
import { knotSpacing, MOST_KNOTS, splineLength, subtractSpline } from './tail/knots';
import { hasTail } from './tail/presence';

/** Weaker bursts are mostly drum strokes, whose ringing would be slow to fit and is music. */
const LEAST_PULSE_DB = 11;
/** Fewer knots than this say too little of a tail. */
const FEWEST_KNOTS = 12;
/** A later burst with this share of a burst's weight may start a tail of its own. */
const RIVAL_SHARE = 0.12;

export interface Findings {
  readonly defects: Defect[];
  /** The strength at each hop. */
  readonly curve: Float32Array;
}

/** How much sound a block needs on either side of the span that is searched. */
export function searchMargin(sampleRate: number): number {
  const frame = FRAME_CELLS * cellLength(sampleRate);
  return frame * (Math.ceil((2 * MOST_KNOTS * knotSpacing(sampleRate)) / frame) + 1);
}

/** The event in the recording's own samples. It is empty if the burst lies beyond an end. */
export function defectOf(block: Block, burst: Burst, knots: readonly number[] = []): Defect {
  const { channel, frameCount, sampleRate } = block;
  const span = shifted(burst, block.startSample);
  const startSample = Math.max(0, span.startSample);
  const burstEndSample = Math.min(frameCount, span.endSample);
  const { strength } = burst;
  const tail = { startSample: block.startSample + burst.core.endSample, knots };
  const tailEnd = Math.min(
    frameCount,
    tail.startSample + splineLength(knots.length, knotSpacing(sampleRate)),
  );
  return tailEnd > burstEndSample && tail.startSample >= startSample
    ? { kind: 'pulse', channel, startSample, endSample: tailEnd, strength, burstEndSample, tail }
    : { kind: 'click', channel, startSample, endSample: burstEndSample, strength };
}

/** The knots of a burst's tail, or none. `later` has the bursts that may start tails of their own. */
export function tailAfter(block: Block, burst: Burst, later: readonly Burst[]): number[] {
  if (burst.strength < LEAST_PULSE_DB) return [];
  const { samples, sampleRate } = block;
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
    knotsUntil(recordedSpan(block).endSample),
  );
  const isAlone = room >= MOST_KNOTS;
  if (room < FEWEST_KNOTS || !hasTail(samples, sampleRate, burst, isAlone)) return [];
  return storedKnots(fitTail(samples, sampleRate, burst, Math.min(room, MOST_KNOTS), isAlone));
}

/**
 * The events of `leastStrength` or more that start in the block, margins aside. What is found of an
 * event does not depend on `leastStrength`. The block's samples are overwritten.
 */
export function findInBlock(block: Block, leastStrength: number): Findings {
  const { samples, sampleRate } = block;
  const recorded = recordedSpan(block);
  const hop = curveHop(sampleRate);
  const spacing = knotSpacing(sampleRate);
  const own = widened({ startSample: 0, endSample: samples.length }, -searchMargin(sampleRate));
  const near = widened(own, MOST_KNOTS * spacing);
  const startsIn = (burst: Burst, span: Span): boolean =>
    burst.core.startSample >= span.startSample && burst.core.startSample < span.endSample;

  continueBeyond(samples, sampleRate, recorded);
  const { candidates, curve } = scan(samples, sampleRate);
  const measured = candidates
    .map((candidate) => measureBurst(samples, sampleRate, candidate))
    .filter((burst) => startsIn(burst, near) && overlaps(burst.core, recorded))
    .map((burst) => ({ ...burst, strength: Math.round(10 * burst.strength) / 10 }));
  for (const { core, strength } of measured) {
    const point = Math.floor(core.startSample / hop);
    curve[point] = Math.max(curve[point], strength);
  }

  const bursts = disjoint(measured.filter(({ strength }) => strength >= TRAITS.burin.least));
  const sure = bursts.filter(({ strength }) => strength >= TRAITS.burin.usual);
  const defects: Defect[] = [];
  for (const burst of bursts) {
    const isSure = burst.strength >= TRAITS.burin.usual;
    const isWanted = startsIn(burst, own) && burst.strength >= leastStrength;
    if (burst.core.startSample >= own.endSample || !(isSure || isWanted)) continue;
    const later = sure.filter((other) => other.startSample > burst.startSample);
    const knots = tailAfter(block, burst, later);
    // The next pulse may begin inside this one's tail.
    if (isSure) subtractSpline(samples, spacing, burst.core.endSample, knots);
    if (isWanted) defects.push(defectOf(block, burst, knots));
  }
  return { defects, curve: curve.slice(own.startSample / hop, own.endSample / hop) };
}
