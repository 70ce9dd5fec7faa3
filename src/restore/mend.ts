// Repair of one block of one channel.
import type { Patch } from '../audio/recording';
import type { Span } from '../core/span';
import { continueBeyond, edgeLength, recordedSpan, shifted, type Block } from './block';
import { removeBursts } from './declick';
import type { Defect, Pulse } from './defect';
import { knotSpacing, subtractSpline } from './tail/knots';

/** The events to repair, and the others whose damage reaches the sound round them. */
export interface Mending {
  readonly own: readonly Defect[];
  readonly tails: readonly Pulse[];
  readonly bursts: readonly Span[];
}

/**
 * Continues the sound beyond the recording's ends. A burst at an end must not seed that, so the
 * continuation starts from its inner side, and its span is stretched over the join.
 */
function withEndsContinued(block: Block, bursts: readonly Span[]): Span[] {
  const { samples, sampleRate } = block;
  const recorded = recordedSpan(block);
  if (recorded.startSample <= 0 && recorded.endSample >= samples.length) return [...bursts];
  const edge = edgeLength(sampleRate);
  const spans = [...bursts];
  let { startSample, endSample } = recorded;
  const [first, last] = [bursts[0], bursts[bursts.length - 1]];
  if (first.startSample < startSample + edge) {
    spans[0] = { ...first, startSample: startSample - (edge >> 2) };
    startSample = first.endSample;
  }
  if (last.endSample > endSample - edge) {
    spans[spans.length - 1] = { ...spans[spans.length - 1], endSample: endSample + (edge >> 2) };
    endSample = last.startSample;
  }
  const from = Math.max(0, recorded.startSample);
  const original = samples.slice(from, recorded.endSample);
  if (startSample < endSample) continueBeyond(samples, sampleRate, { startSample, endSample });
  samples.set(original, from);
  return spans;
}

/** One patch for each of the block's own events. The block's samples are overwritten. */
export function mendBlock(block: Block, { own, tails, bursts }: Mending): Patch[] {
  const { samples, sampleRate, channel } = block;
  for (const defect of tails) {
    const { startSample, knots } = defect.tail;
    subtractSpline(
      samples.subarray(0, Math.max(0, defect.endSample - block.startSample)),
      knotSpacing(sampleRate),
      startSample - block.startSample,
      knots,
    );
  }
  const spans = bursts.map((burst) => shifted(burst, -block.startSample));
  removeBursts(samples, sampleRate, withEndsContinued(block, spans));
  return own.map(({ startSample, endSample }) => ({
    channel,
    startSample,
    samples: samples.slice(startSample - block.startSample, endSample - block.startSample),
  }));
}
