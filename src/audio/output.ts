import type { ChannelLayout, KeptMetadata, Marker } from './audio-file';
import type { SampleFormat } from './pcm/formats';
import type { RecordingShape } from './recording';

/** All that a container's writer is given. */
export interface Output extends RecordingShape {
  readonly format: SampleFormat;
  readonly layout: ChannelLayout;
  readonly markers: readonly Marker[];
  readonly metadata: KeptMetadata;
  /** One array a channel, on the grid of `format`, and valid until the next block is taken. */
  readonly blocks: AsyncIterable<Float64Array[]>;
}
