// A stretch of one channel, which detection and repair work on. It is plain data for a worker.
import type { Recording, RecordingShape } from '../audio/recording';
import { LimitError } from '../core/errors';
import type { Span } from '../core/span';
import { gaussian, seededRandom } from '../dsp/random';
import { largestMagnitude, quantile } from '../dsp/statistics';
import { slopesOf } from './kernel';
import { fitPredictor, forwardError } from './prediction';
import { cellLength, FRAME_CELLS } from './scan';

export const RATES = { least: 8000, most: 384_000 };
/** An end and its continuation that are this many times steeper than the sound hold a click. */
const RINGING_RATIO = 1.5;

export interface Excerpt extends RecordingShape {
  readonly channel: number;
  /** Where `samples` starts in the recording, which may be before 0. */
  readonly startSample: number;
  readonly samples: Float32Array;
}

export function checkRate({ sampleRate }: RecordingShape): void {
  if (sampleRate >= RATES.least && sampleRate <= RATES.most) return;
  throw new LimitError(
    `Click repair works from ${RATES.least} to ${RATES.most} Hz, and this recording is at ${sampleRate} Hz. Resample it first.`,
  );
}

export async function readExcerpt(
  recording: Recording,
  channel: number,
  span: Span,
): Promise<Excerpt> {
  const { sampleRate, channelCount, frameCount } = recording;
  const { startSample, endSample } = span;
  const samples = await recording.read(channel, startSample, endSample - startSample);
  return { sampleRate, channelCount, frameCount, channel, startSample, samples };
}

/** The recording's two ends, as indices of the excerpt. */
export function recordedSpan({ startSample, frameCount }: Excerpt): Span {
  return { startSample: -startSample, endSample: frameCount - startSample };
}

/** How far in from an end the samples shape its continuation. */
export function edgeLength(sampleRate: number): number {
  return 12 * cellLength(sampleRate);
}

/** Overwrites all from `end` on with more of the same sound: its model, driven by noise. */
function extrapolate(samples: Float32Array, sampleRate: number, start: number, end: number): void {
  const past = samples.subarray(
    Math.max(0, start, end - FRAME_CELLS * cellLength(sampleRate)),
    end,
  );
  const model = fitPredictor(past, Math.min(edgeLength(sampleRate), past.length >> 2));
  const recent = forwardError(model, past, past.length - (past.length >> 2), past.length);
  const deviation = recent.length > 0 ? 1.48 * quantile(recent.map(Math.abs), 0.5) : 0;
  const { taps, order } = model;
  const random = seededRandom(1);
  for (let n = end; n < samples.length; n++) {
    let value = deviation * gaussian(random);
    for (let k = 0; k < order; k++) value -= taps[k] * samples[n - order + k];
    samples[n] = value;
  }
}

/** A click among the last samples sets the model ringing, which hides it. Then start before it. */
function continueAfter(
  samples: Float32Array,
  sampleRate: number,
  start: number,
  end: number,
): void {
  extrapolate(samples, sampleRate, start, end);
  const edge = edgeLength(sampleRate);
  const inner = end - edge;
  if (inner - 4 * edge < Math.max(0, start)) return;
  const steepest = (from: number, to: number): number =>
    largestMagnitude(slopesOf(samples.subarray(from, to)));
  const usual = steepest(inner - 4 * edge, inner);
  if (Math.min(steepest(inner, end), steepest(end, end + edge)) <= RINGING_RATIO * usual) return;
  const last = samples.slice(inner, end);
  extrapolate(samples, sampleRate, start, inner);
  samples.set(last, inner);
}

/** Continues the sound outwards from `known`. Silence there would make a click of each end. */
export function continueBeyond(samples: Float32Array, sampleRate: number, known: Span): void {
  const { startSample, endSample } = known;
  const { length } = samples;
  if (endSample < length) continueAfter(samples, sampleRate, startSample, endSample);
  if (startSample > 0) {
    continueAfter(samples.reverse(), sampleRate, length - endSample, length - startSample);
    samples.reverse();
  }
}
