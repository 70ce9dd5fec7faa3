import { range } from '../core/numbers';
import { lengthOf, type Span } from '../core/span';

export interface RecordingShape {
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Samples in each channel. */
  readonly frameCount: number;
}

/** Sound of any length, read a piece at a time. Channels count from 0, and full scale is 1. */
export interface Recording extends RecordingShape {
  /** A new array that the caller owns. Samples beyond either end of the recording are zero. */
  read(channel: number, startSample: number, length: number): Promise<Float32Array>;
}

/** New values for a run of one channel's samples. */
export interface Patch {
  readonly channel: number;
  readonly startSample: number;
  readonly samples: Float32Array;
}

export function shapeOf({ sampleRate, channelCount, frameCount }: RecordingShape): RecordingShape {
  return { sampleRate, channelCount, frameCount };
}

export function isSameShape(a: RecordingShape, b: RecordingShape): boolean {
  return (
    a.sampleRate === b.sampleRate &&
    a.channelCount === b.channelCount &&
    a.frameCount === b.frameCount
  );
}

export function wholeSpan(recording: RecordingShape): Span {
  return { startSample: 0, endSample: recording.frameCount };
}

/** Copies the part of `source` that overlaps `target`, given where each starts in the recording. */
export function copyOverlap(
  source: Float32Array,
  sourceStart: number,
  target: Float32Array,
  targetStart: number,
): void {
  const start = Math.max(sourceStart, targetStart);
  const end = Math.min(sourceStart + source.length, targetStart + target.length);
  if (start < end) {
    target.set(source.subarray(start - sourceStart, end - sourceStart), start - targetStart);
  }
}

/** A recording of samples that are already in memory, one array of equal length a channel. */
export function recordingOf(channels: readonly Float32Array[], sampleRate: number): Recording {
  return {
    sampleRate,
    channelCount: channels.length,
    frameCount: channels[0].length,
    read(channel, startSample, length) {
      const samples = new Float32Array(length);
      copyOverlap(channels[channel], 0, samples, startSample);
      return Promise.resolve(samples);
    },
  };
}

/** A span of a recording, as a recording that starts there. */
export function excerptOf(recording: Recording, span: Span): Recording {
  const frameCount = span.endSample - span.startSample;
  return {
    ...shapeOf(recording),
    frameCount,
    async read(channel, startSample, length) {
      const samples = await recording.read(channel, span.startSample + startSample, length);
      samples.fill(0, 0, Math.max(0, -startSample));
      return samples.fill(0, Math.max(0, frameCount - startSample));
    },
  };
}

/** A span of some channels, by default all, as one new array each. */
export async function readChannels(
  recording: Recording,
  span: Span,
  channels: readonly number[] = range(recording.channelCount),
): Promise<Float32Array[]> {
  const arrays = [];
  for (const channel of channels)
    arrays.push(await recording.read(channel, span.startSample, lengthOf(span)));
  return arrays;
}

/** A span of some channels with patches laid over it, the later over the earlier. */
export async function patched(
  recording: Recording,
  span: Span,
  channels: readonly number[],
  patches: AsyncIterable<Patch> | Iterable<Patch>,
): Promise<Float32Array[]> {
  const rows = await readChannels(recording, span, channels);
  for await (const { channel, startSample, samples } of patches)
    copyOverlap(samples, startSample, rows[channels.indexOf(channel)], span.startSample);
  return rows;
}

/** The first less the second, which have one shape. */
export function differenceOf(whole: Recording, part: Recording): Recording {
  return {
    ...shapeOf(whole),
    async read(...where) {
      const [samples, less] = await Promise.all([whole.read(...where), part.read(...where)]);
      for (let n = 0; n < samples.length; n++) samples[n] -= less[n];
      return samples;
    },
  };
}
