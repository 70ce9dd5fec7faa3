import type { Recording } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { overlaps, widened, type Span } from '../../core/span';
import { appendGap, type Gap } from './gaps';
import { interpolated } from './interpolate';
import { subdued } from './subdue';

/** Interpolation fades out in the middle of anything longer. */
const LONGEST_INTERPOLATED_SECONDS = 0.085;

/** How far on each side of a gap an estimate reads. */
export const SURROUNDINGS_SECONDS = 0.3;

function isShort({ startSample, endSample }: Span, sampleRate: number): boolean {
  return endSample - startSample <= LONGEST_INTERPOLATED_SECONDS * sampleRate;
}

async function readSpan(input: Recording, channel: number, span: Span): Promise<Float64Array> {
  const length = span.endSample - span.startSample;
  return Float64Array.from(await input.read(channel, span.startSample, length));
}

async function longEstimate(input: Recording, channel: number, gap: Gap): Promise<Float64Array> {
  const margin = Math.floor(SURROUNDINGS_SECONDS * input.sampleRate);
  const startSample = Math.max(0, gap.startSample - margin);
  const endSample = Math.min(input.frameCount, gap.endSample + margin);
  const signal = await readSpan(input, channel, { startSample, endSample });
  const within = {
    startSample: gap.startSample - startSample,
    endSample: gap.endSample - startSample,
  };
  return subdued(signal, within, input.sampleRate);
}

async function shortEstimate(
  input: Recording,
  channel: number,
  gap: Gap,
  allGaps: readonly Gap[],
): Promise<Float64Array> {
  const { sampleRate, frameCount } = input;
  const order = Math.min(2048, Math.round(0.046 * sampleRate));
  const wanted = widened(gap, 2 * order);
  // What lies beyond the recording's ends is as unknown as a gap.
  const startSample = Math.max(wanted.startSample, -order);
  const endSample = Math.min(wanted.endSample, frameCount + order);
  const bands = [[0, sampleRate / 2] as const];
  const unknown = [
    { startSample: -order, endSample: 0, bands },
    ...allGaps.filter((other) => isShort(other, sampleRate)),
    { startSample: frameCount, endSample: frameCount + order, bands },
  ];
  const gaps: Gap[] = [];
  const local = (sample: number): number => clamp(sample, startSample, endSample) - startSample;
  for (const other of unknown.filter((other) => overlaps(other, wanted))) {
    appendGap(gaps, {
      ...other,
      startSample: local(other.startSample),
      endSample: local(other.endSample),
    });
  }
  const signal = await readSpan(input, channel, { startSample, endSample });
  const healed = interpolated(signal, gaps, { order, rounds: 3 });
  return healed.subarray(local(gap.startSample), local(gap.endSample));
}

/** What one of `allGaps` would hold were it not damaged. */
export function estimateGap(
  input: Recording,
  channel: number,
  gap: Gap,
  allGaps: readonly Gap[],
): Promise<Float64Array> {
  return isShort(gap, input.sampleRate)
    ? shortEstimate(input, channel, gap, allGaps)
    : longEstimate(input, channel, gap);
}
