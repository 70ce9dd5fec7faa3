import type { Recording } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { overlaps, widened, type Span } from '../../core/span';
import { channelSignal } from '../../transform/region-filter';
import { ROOM_TONE_SECONDS, roomToneForGap } from '../room-tone/measure';
import { missingRoomTone, unpredictableRoomTone } from '../room-tone/noise';
import { attenuatedToSurroundings, withFadedIn } from './attenuate';
import { appendGap, type Gap } from './gaps';
import { interpolated } from './interpolate';

/** Interpolation fades out in the middle of anything longer. */
const LONGEST_INTERPOLATED_SECONDS = 0.085;

/** How much sound on each side sets the level of a long gap. */
const LEVEL_SECONDS = 0.3;

/** How far on each side of a gap an estimate reads. */
export const SURROUNDINGS_SECONDS = Math.max(LEVEL_SECONDS, ROOM_TONE_SECONDS);

const LONGEST_MODEL_SECONDS = 0.046;
const HIGHEST_ORDER = 4096;

/**
 * Long models suit held notes and short ones suit changing sound. Their errors differ, and the
 * mean of the three is better than any one of them.
 */
const ORDER_SHARES = [1, 1 / 2, 1 / 4];

function isShort({ startSample, endSample }: Span, sampleRate: number): boolean {
  return endSample - startSample <= LONGEST_INTERPOLATED_SECONDS * sampleRate;
}

/** The part of `span` that lies in `window`, counted from the window's start. */
function within(window: Span, span: Span): Span {
  const local = (sample: number): number =>
    clamp(sample, window.startSample, window.endSample) - window.startSample;
  return { startSample: local(span.startSample), endSample: local(span.endSample) };
}

/** A gap and `margin` samples each side, of which at most `overhang` lie beyond the recording. */
function windowAround(gap: Span, margin: number, overhang: number, frameCount: number): Span {
  const { startSample, endSample } = widened(gap, margin);
  return {
    startSample: Math.max(startSample, -overhang),
    endSample: Math.min(endSample, frameCount + overhang),
  };
}

async function estimateAtOrder(
  input: Recording,
  channel: number,
  gap: Gap,
  shortGaps: readonly Gap[],
  order: number,
): Promise<Float64Array> {
  const { frameCount } = input;
  const window = windowAround(gap, 2 * order, order, frameCount);
  // What lies beyond the recording's ends is as unknown as a gap.
  const unknown = [
    { startSample: -order, endSample: 0 },
    ...shortGaps,
    { startSample: frameCount, endSample: frameCount + order },
  ];
  const gaps: Gap[] = [];
  for (const other of unknown) {
    if (overlaps(other, window)) appendGap(gaps, { ...within(window, other), bands: [] });
  }
  const healed = interpolated(await channelSignal(input, channel)(window), gaps, order);
  const { startSample, endSample } = within(window, gap);
  return healed.subarray(startSample, endSample);
}

/** What one of `allGaps` would hold were it not damaged. */
export async function estimateGap(
  input: Recording,
  channel: number,
  gap: Gap,
  allGaps: readonly Gap[],
): Promise<Float64Array> {
  const { sampleRate, frameCount } = input;
  if (!isShort(gap, sampleRate)) {
    const window = windowAround(gap, Math.floor(LEVEL_SECONDS * sampleRate), 0, frameCount);
    return attenuatedToSurroundings(
      await channelSignal(input, channel)(window),
      within(window, gap),
      sampleRate,
    );
  }
  const shortGaps = allGaps.filter((other) => isShort(other, sampleRate));
  const highestOrder = Math.min(HIGHEST_ORDER, LONGEST_MODEL_SECONDS * sampleRate);
  const mean = new Float64Array(gap.endSample - gap.startSample);
  for (const share of ORDER_SHARES) {
    const estimate = await estimateAtOrder(
      input,
      channel,
      gap,
      shortGaps,
      Math.floor(share * highestOrder),
    );
    estimate.forEach((value, n) => (mean[n] += value / ORDER_SHARES.length));
  }
  return mean;
}

/** A gap's estimate with the steady background going on through it. */
export async function withRoomTone(
  estimate: Float64Array,
  input: Recording,
  channel: number,
  gap: Span,
): Promise<Float64Array> {
  const { sampleRate, channelCount } = input;
  const seed = gap.startSample * channelCount + channel;
  const tone = await roomToneForGap(input, channel, gap);
  if (!isShort(gap, sampleRate)) {
    const missing = missingRoomTone(Float32Array.from(estimate), tone, sampleRate, seed);
    return withFadedIn(estimate, missing, sampleRate);
  }
  const lost = unpredictableRoomTone(Float32Array.from(estimate), tone, sampleRate, seed);
  return estimate.map((value, n) => value + lost[n]);
}
