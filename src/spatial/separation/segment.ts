// A stretch of a recording that is short enough to hold in memory, and to treat as standing still.
import type { Recording, RecordingShape } from '../../audio/recording';
import { range } from '../../core/numbers';
import type { Span } from '../../core/span';
import { ambisonicOrder, channelMap, type Layout } from '../conventions';
import type { Direction } from '../harmonics';
import { MOST_BLOCK_SAMPLES } from './plan';

const LONGEST_SECONDS = 20;
/** Neighbours overlap by this share of the longest segment. */
const OVERLAP = 1 / 20;

export interface Segment {
  /** Ambisonic channels are in ACN order with N3D scaling, whatever the file's convention. */
  readonly channels: Float32Array[];
  readonly sampleRate: number;
  /** Absent unless the recording is Ambisonic. */
  readonly order?: number;
}

/** What is known of a source in one segment, whichever method found it. */
export interface Sighting {
  readonly direction?: Direction;
  readonly confidence: number;
  /** The source's power in each channel, on a scale of the method's own. */
  readonly powers: number[];
  /** Its complex gains into the channels at a few frequencies, by which to know it again. */
  readonly signature: Float64Array[];
}

/** Segments of equal length that cover the recording, each overlapping the next. */
export function segmentSpans({ sampleRate, channelCount, frameCount }: RecordingShape): Span[] {
  const longest = Math.min(LONGEST_SECONDS * sampleRate, MOST_BLOCK_SAMPLES / 2 / channelCount);
  const overlap = Math.round(OVERLAP * longest);
  const count = Math.max(1, Math.ceil((frameCount - overlap) / (longest - overlap)));
  const length = Math.ceil((frameCount + (count - 1) * overlap) / count);
  return range(count).map((index) => {
    const startSample = Math.min(index * (length - overlap), frameCount - length);
    return { startSample, endSample: startSample + length };
  });
}

export async function readSegment(
  recording: Recording,
  layout: Layout,
  span: Span,
): Promise<Segment> {
  const { channelCount, sampleRate } = recording;
  const channels = new Array<Float32Array>(channelCount);
  for (const [channel, { index, gain }] of channelMap(channelCount, layout).entries()) {
    const samples = await recording.read(
      channel,
      span.startSample,
      span.endSample - span.startSample,
    );
    for (let n = 0; n < samples.length; n++) samples[n] /= gain;
    channels[index] = samples;
  }
  return {
    channels,
    sampleRate,
    order: layout === 'none' ? undefined : ambisonicOrder(channelCount),
  };
}
