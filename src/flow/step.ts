import type { ChannelLayout, Marker } from '../audio/audio-file';
import type { Recording, RecordingShape } from '../audio/recording';
import type { TimeMap } from '../audio/time-map';
import type { Job } from '../core/job';
import type { Span } from '../core/span';

/**
 * A function from a recording to a recording, which computes nothing until it is read. The output
 * is the input, moved by `timeMap` and `channelMap`, with the rendered blocks laid over it.
 */
export interface Step {
  /** The output's. */
  readonly shape: RecordingShape;
  /** Absent if nothing moves. Output that neither a passage nor a block covers is silent. */
  readonly timeMap?: TimeMap;
  /** For each channel of the output, the input's channel that it carries on. By default its own. */
  readonly channelMap?: readonly number[];
  /** Absent if the step only moves sound. */
  readonly rendering?: Rendering;
  /** What the output's channels are, if that changes. */
  readonly layout?: ChannelLayout;
  /** Changes the markers, which have already followed the time map. */
  markers?(markers: readonly Marker[]): readonly Marker[];
}

export interface Rendering {
  /** The output's channels that the blocks hold. */
  readonly channels: readonly number[];
  /** The input's channels that `render` reads. By default the same. */
  readonly inputChannels?: readonly number[];
  /** Disjoint, in order, and inside the output. They are the same whoever reads, and whatever part. */
  readonly blocks: readonly Span[];
  /** All of the input that `render` reads for a block. It may run past the recording's ends. */
  needs(block: Span): readonly Span[];
  /** One new array for each of `channels`. It is pure, and may run on any thread. */
  render(input: Recording, block: Span, job: Job): Promise<Float32Array[]>;
}
