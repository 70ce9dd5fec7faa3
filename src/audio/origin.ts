// How a recording came from a file, which lets an export copy what no edit touched.
import type { Span } from '../core/span';
import type { AudioFile, ChannelLayout, Marker } from './audio-file';
import { PcmReader } from './pcm/reader';
import { shapeOf, type Recording } from './recording';
import type { TimeMap } from './time-map';

/** Plain data. Positions are the edited recording's. */
export interface Lineage {
  readonly timeMap: TimeMap;
  /** For each channel, the source's channel that it was. */
  readonly channelMap: readonly number[];
  /** Disjoint and in order. Every other sample is the source's own. */
  readonly changed: readonly Span[];
  readonly markers: readonly Marker[];
  readonly layout: ChannelLayout;
}

export interface Origin {
  readonly source: AudioFile;
  /** Absent for the file's own sound. */
  readonly lineage?: Lineage;
}

/** Kept beside the recording, so that a copy of it with another `read` does not inherit the claim. */
const origins = new WeakMap<Recording, Origin>();

export function withOrigin(recording: Recording, origin: Origin): Recording {
  origins.set(recording, origin);
  return recording;
}

export function originOf(recording: Recording): Origin | undefined {
  return origins.get(recording);
}

/** The file's sound. Samples that are not finite numbers read as zero. */
export function recordingOfFile(file: AudioFile): Recording {
  const reader = PcmReader.of(file);
  const recording: Recording = {
    ...shapeOf(file),
    async read(channel, startSample, length) {
      const samples = new Float32Array(length);
      await reader.readInto(samples, channel, startSample);
      return samples;
    },
  };
  return withOrigin(recording, { source: file });
}
