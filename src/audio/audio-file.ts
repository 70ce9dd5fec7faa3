import type { Bytes } from './bytes';
import type { SampleFormat } from './pcm/formats';
import type { PcmFile } from './pcm/reader';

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

/** Metadata that is carried unread into an export of the same container. */
export interface KeptMetadata {
  readonly wavChunks?: readonly { id: string; body: Bytes; followsSamples: boolean }[];
  readonly flacBlocks?: readonly { type: number; body: Bytes }[];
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
}
