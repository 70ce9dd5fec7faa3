// Repair of one excerpt of one channel.
import type { Patch } from '../audio/recording';
import { clamp } from '../core/numbers';
import { intersection, lengthOf, mergedSpans, shifted, widened, type Span } from '../core/span';
import { burstContext, removeBursts, type DamagedSpan } from './declick';
import { burstOf, type Defect, type Pulse } from './defect';
import { continueBeyond, edgeLength, recordedSpan, type Excerpt } from './excerpt';
import { interpolated } from './heal/interpolate';
import { ROOM_TONE_SECONDS, roomToneBetween } from './room-tone/measure';
import { unpredictableRoomTone } from './room-tone/noise';
import { knotSpacing, subtractSpline } from './tail/knots';

/** A dropout's model is so many times its length, within limits in seconds and in samples. */
const DROPOUT_MODEL = { lengths: 4, least: 0.012, most: 0.046, highestOrder: 4096 };

/** A shorter hole in the background is not heard. A burst's span includes its faint edges. */
const AUDIBLE_HOLE_SECONDS = { dropout: 0.002, click: 0.008, pulse: 0.008 };

export interface RepairPlan {
  /** The events to repair. */
  readonly own: readonly Defect[];
  /** Those and the others whose bursts reach the sound round them, in order of time. */
  readonly nearby: readonly Defect[];
  readonly tails: readonly Pulse[];
  /** The events to fill with room tone. */
  readonly toned: readonly Defect[];
  readonly refineCrowds: boolean;
}

function waveformOf(defect: Defect): readonly number[] | undefined {
  return defect.kind === 'click' ? defect.waveform : undefined;
}

function dropoutOrder(dropout: Span, sampleRate: number): number {
  const { lengths, least, most, highestOrder } = DROPOUT_MODEL;
  const order = clamp(lengths * lengthOf(dropout), least * sampleRate, most * sampleRate);
  return Math.min(highestOrder, Math.floor(order));
}

/** The sound from which an event is repaired. */
export function repairContext(defect: Defect, sampleRate: number): Span {
  const margin =
    defect.kind === 'dropout' ? 2 * dropoutOrder(defect, sampleRate) : burstContext(sampleRate);
  return widened(burstOf(defect), margin);
}

export function needsRoomTone(defect: Defect, sampleRate: number): boolean {
  const isLong = lengthOf(burstOf(defect)) >= AUDIBLE_HOLE_SECONDS[defect.kind] * sampleRate;
  return isLong && !waveformOf(defect);
}

/**
 * Continues the sound beyond the recording's ends. A burst at an end must not seed that, so the
 * continuation starts from its inner side, and its span is stretched over the join.
 */
function withEndsContinued(excerpt: Excerpt, bursts: readonly DamagedSpan[]): DamagedSpan[] {
  const { samples, sampleRate } = excerpt;
  const recorded = recordedSpan(excerpt);
  if (recorded.startSample <= 0 && recorded.endSample >= samples.length) return [...bursts];
  const edge = edgeLength(sampleRate);
  const spans = [...bursts];
  let { startSample, endSample } = recorded;
  const [first, last] = [bursts[0], bursts[bursts.length - 1]];
  if (first.startSample < startSample + edge) {
    spans[0] = { startSample: startSample - (edge >> 2), endSample: first.endSample };
    startSample = first.endSample;
  }
  if (last.endSample > endSample - edge) {
    spans[spans.length - 1] = {
      startSample: spans[spans.length - 1].startSample,
      endSample: endSample + (edge >> 2),
    };
    endSample = last.startSample;
  }
  const from = Math.max(0, recorded.startSample);
  const original = samples.slice(from, recorded.endSample);
  if (startSample < endSample) continueBeyond(samples, sampleRate, { startSample, endSample });
  samples.set(original, from);
  return spans;
}

/** Interpolates a dropout, trusting none of the `damaged` spans, of which it is one. */
function fillDropout(excerpt: Excerpt, dropout: Defect, damaged: readonly Span[]): void {
  const { samples, sampleRate, frameCount, startSample: origin } = excerpt;
  const context = repairContext(dropout, sampleRate);
  const from = Math.max(0, context.startSample);
  const window = { startSample: from, endSample: Math.min(frameCount, context.endSample) };
  const unknown = damaged.flatMap((span) => intersection(span, window) ?? []);
  const filled = interpolated(
    Float64Array.from(samples.subarray(from - origin, window.endSample - origin)),
    mergedSpans(unknown).map((span) => shifted(span, -from)),
    dropoutOrder(dropout, sampleRate),
  );
  const { startSample, endSample } = shifted(dropout, -from);
  samples.set(filled.subarray(startSample, endSample), dropout.startSample - origin);
}

function addRoomTone(excerpt: Excerpt, burst: Span): void {
  const { samples, sampleRate, channel, channelCount } = excerpt;
  const { startSample, endSample } = shifted(burst, -excerpt.startSample);
  const recorded = recordedSpan(excerpt);
  const reach = Math.floor(ROOM_TONE_SECONDS * sampleRate);
  const before = samples.subarray(Math.max(recorded.startSample, startSample - reach), startSample);
  const after = samples.subarray(endSample, Math.min(recorded.endSample, endSample + reach));
  const filled = samples.subarray(startSample, endSample);
  const tone = roomToneBetween([before, after], sampleRate);
  const seed = burst.startSample * channelCount + channel;
  unpredictableRoomTone(filled, tone, sampleRate, seed).forEach((lost, n) => (filled[n] += lost));
}

/** One patch for each of the excerpt's own events. The excerpt's samples are overwritten. */
export function repairExcerpt(
  excerpt: Excerpt,
  { own, nearby, tails, toned, refineCrowds }: RepairPlan,
): Patch[] {
  const { samples, sampleRate, channel, startSample: origin } = excerpt;
  for (const { tail, endSample } of tails) {
    const reach = samples.subarray(0, Math.max(0, endSample - origin));
    subtractSpline(reach, knotSpacing(sampleRate), tail.startSample - origin, tail.knots);
  }
  for (const defect of nearby)
    waveformOf(defect)?.forEach((value, n) => (samples[defect.startSample - origin + n] -= value));
  const damaged = nearby.map(burstOf);
  for (const defect of nearby) if (defect.kind === 'dropout') fillDropout(excerpt, defect, damaged);
  const bursts = nearby
    .filter(({ kind }) => kind !== 'dropout')
    .map((defect) => ({ ...shifted(burstOf(defect), -origin), waveform: waveformOf(defect) }));
  if (bursts.length > 0)
    removeBursts(samples, sampleRate, withEndsContinued(excerpt, bursts), refineCrowds);
  for (const defect of toned) addRoomTone(excerpt, burstOf(defect));
  return own.map(({ startSample, endSample }) => ({
    channel,
    startSample,
    samples: samples.slice(startSample - origin, endSample - origin),
  }));
}
