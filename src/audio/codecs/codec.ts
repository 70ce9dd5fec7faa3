import type { ChannelLayout } from '../audio-file';
import type { Samples } from '../pcm/decode';
import type { SampleFormat } from '../pcm/formats';

/** A run of decoded sound, one array a channel, in WAV's channel order. */
export interface Block {
  readonly channels: readonly Samples[];
  readonly sampleRate: number;
  /** Set where bytes could not be decoded. The block is then silence, or empty. */
  readonly isDamaged?: boolean;
}

export type Packets = AsyncIterable<Uint8Array>;

/** A decoder, set up for one stream. */
export interface Codec {
  readonly name: string;
  /** Holds every decoded sample exactly. Absent where the decoder gives floats. */
  readonly sampleFormat?: SampleFormat;
  readonly layout?: ChannelLayout;
  decode(packets: Packets): AsyncIterable<Block>;
}

export function silence(channelCount: number, length: number): Float64Array[] {
  return Array.from({ length: channelCount }, () => new Float64Array(length));
}

/** Scales integers of so many bits, in place, to a full scale of 1. */
export function toFullScale(channels: Float64Array[], bits: number): Float64Array[] {
  const step = 2 ** (1 - bits);
  for (const samples of channels) for (let n = 0; n < samples.length; n++) samples[n] *= step;
  return channels;
}
