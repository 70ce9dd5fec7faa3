import type { Bytes } from './bytes';
import type { SampleFormat } from './pcm/formats';
import type { PcmFile } from './pcm/reader';
import type { Tags } from './tags/tags';
import type { TimeMap } from './time-map';

/** A cue point, or with a length a region. */
export interface Marker {
  readonly sample: number;
  readonly length?: number;
  readonly label: string;
}

/** What a file says its channels are. A field is absent where it does not say. */
export interface ChannelLayout {
  /** Loudspeaker positions, as the bits of WAVE_FORMAT_EXTENSIBLE. */
  readonly mask?: number;
  /** AmbiX is ACN order with SN3D gains. FuMa is W X Y Z with W at −3 dB. */
  readonly ambisonic?: 'ambix' | 'acn-n3d' | 'fuma';
}

export interface KeptChunk {
  readonly id: string;
  readonly body: Bytes;
  readonly followsSamples: boolean;
  /** Set where a writer can make the chunk anew. */
  readonly holds?: 'tags' | 'markers';
}

/** Metadata that is carried unread into an export of the same container. */
export interface KeptMetadata {
  readonly wavChunks?: readonly KeptChunk[];
  readonly flacBlocks?: readonly { type: number; body: Bytes }[];
  /** Set once the sound or its markers have moved, so that the positions in them are stale. */
  readonly moved?: { readonly timeMap: TimeMap; readonly fromRate: number };
}

/** An opened file. In a browser it is plain data, which can be posted to a worker. */
export interface AudioFile extends PcmFile {
  /** Such as `WAV`, `RF64`, `AIFF`, `FLAC` or `Ogg`. */
  readonly container: string;
  /** Such as `PCM`, `FLAC` or `AAC`. */
  readonly codec: string;
  /** Absent for lossy codecs, which have none. */
  readonly sampleFormat?: SampleFormat;
  readonly layout: ChannelLayout;
  /** In order of time. */
  readonly markers: readonly Marker[];
  /** What was wrong with the file, in sentences that are fit to show. */
  readonly warnings: readonly string[];
  readonly metadata: KeptMetadata;
  readonly tags: Tags;
  /** The names of further tags, which only `metadata` can carry into an export. */
  readonly otherTags: readonly string[];
  /** Where the file has several sound tracks: a few words on each, and which of them is open. */
  readonly tracks?: { readonly names: readonly string[]; readonly open: number };
  /** What Burin 0.1 made of the file, where that differs. Its projects know no other sound. */
  readonly earlierReading?: AudioFile;
}
