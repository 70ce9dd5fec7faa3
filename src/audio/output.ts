// What is asked of an export, and what its writer is given.
import type { Span } from '../core/span';
import type { AudioFile, ChannelLayout, KeptMetadata, Marker } from './audio-file';
import type { ByteArray } from './bytes';
import type { Container } from './file-types';
import type { SampleFormat } from './pcm/formats';
import type { RecordingShape } from './recording';
import type { TagChanges, Tags } from './tags/tags';

export interface OutputOptions {
  readonly container: Container;
  /** By default the source's, or the nearest that the container has. With no source, float. */
  readonly sampleFormat?: SampleFormat;
  /** For MP3, M4A, Vorbis and Opus, in kbit/s. */
  readonly bitrate?: number;
  /**
   * The file that the recording was made from. Samples that still equal the source's are written
   * with its exact values, and its tags are kept. So is its other metadata, unless the recording has
   * another shape and was not made by editing it, as a stem.
   */
  readonly source?: AudioFile;
  /** In place of the source's. `{ ambisonic: 'fuma' }` marks a WAV file as B-format. */
  readonly layout?: ChannelLayout;
  readonly tags?: TagChanges;
  /** Writes only these samples, exactly. Markers, loops and the clock follow. */
  readonly span?: Span;
}

/** The shape is the file's, whose rate a lossy coding may have changed. */
export interface OutputPlan extends RecordingShape {
  readonly container: Container;
  readonly format: SampleFormat;
  /** In kbit/s, and zero for a lossless file. */
  readonly bitrate: number;
  readonly layout: ChannelLayout;
  readonly markers: readonly Marker[];
  readonly metadata: KeptMetadata;
  readonly tags: Tags;
  /** Whether `metadata` has the tags as they are to be written. */
  readonly keepsTags: boolean;
  /** As edits have moved it, so that it lines up with the output. */
  readonly source?: AudioFile;
  /** Where the output is known to be that source, sample for sample. */
  readonly untouched: readonly Span[];
  /** What will be lost, in sentences that are fit to show. */
  readonly warnings: readonly string[];
}

/** All that a container's writer is given. */
export interface Output extends OutputPlan {
  /** Interleaved little-endian samples in `format`. Each piece but the last has a multiple of 2¹⁶. */
  readonly pcm: AsyncIterable<ByteArray>;
}
