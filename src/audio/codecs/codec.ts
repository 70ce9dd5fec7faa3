import type { Job } from '../../core/job';
import type { ChannelLayout } from '../audio-file';
import type { ByteArray } from '../bytes';
import type { Samples } from '../pcm/decode';
import { interleaved } from '../pcm/encode';
import type { SampleFormat } from '../pcm/formats';

const LONGEST_SILENCE = 1 << 16;

export interface StreamShape {
  readonly sampleRate: number;
  readonly channelCount: number;
}

/** A run of decoded sound. */
export interface Decoded extends StreamShape {
  /** Interleaved in WAV's channel order, little-endian, in the codec's format or else as float32. */
  readonly bytes: ByteArray;
  /** Set where bytes could not be decoded. The sound is then silence, or empty. */
  readonly isDamaged?: boolean;
}

/** An empty one marks a place where the container lost its way. */
export type Packets = AsyncIterable<Uint8Array>;

/** A decoder, set up for one stream. */
export interface Codec {
  readonly name: string;
  /** Holds every decoded sample exactly. Absent where the decoder gives floats. */
  readonly sampleFormat?: SampleFormat;
  readonly layout?: ChannelLayout;
  /** One run for each packet, which may be empty. */
  decode(packets: Packets, job: Job): AsyncIterable<Decoded>;
}

export const NOTHING: Decoded = { bytes: new Uint8Array(), sampleRate: 0, channelCount: 0 };
export const LOST: Decoded = { ...NOTHING, isDamaged: true };

export function decodedOf(
  channels: readonly Samples[],
  sampleRate: number,
  format: SampleFormat = 'f32',
): Decoded {
  if (channels.length === 0) return NOTHING;
  return { bytes: interleaved(channels, format), sampleRate, channelCount: channels.length };
}

export function zeros(channelCount: number, length: number): Float64Array[] {
  return Array.from({ length: channelCount }, () => new Float64Array(length));
}

/** At least one run, and none of them long. */
export function* silence(
  { sampleRate, channelCount }: StreamShape,
  format: SampleFormat,
  length: number,
): Generator<Decoded> {
  do {
    const part = Math.max(0, Math.min(length, LONGEST_SILENCE));
    yield decodedOf(zeros(channelCount, part), sampleRate, format);
  } while ((length -= LONGEST_SILENCE) > 0);
}

/** Scales integers of so many bits, in place, to a full scale of 1. */
export function toFullScale(channels: Float64Array[], bits: number): Float64Array[] {
  const step = 2 ** (1 - bits);
  for (const samples of channels) for (let n = 0; n < samples.length; n++) samples[n] *= step;
  return channels;
}
