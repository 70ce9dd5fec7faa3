import type { InputAudioTrack } from 'mediabunny';
import { range } from '../../core/numbers';
import { viewOf, type Bytes } from '../bytes';
import { decodedOf, type Codec } from '../codecs/codec';
import { checkShape, damaged, unreadable } from '../limits';
import { DECODERS } from '../pcm/decode';
import { sizeOf, type SampleFormat } from '../pcm/formats';
import { alacConfigIn } from './core-audio';
import { movieBox, trackBox } from './mp4-boxes';

const OTHER_CODECS: Readonly<Record<string, string | undefined>> = {
  ac3: 'Dolby Digital (AC-3)',
  eac3: 'Dolby Digital Plus (E-AC-3)',
  dts: 'DTS',
  truehd: 'Dolby TrueHD',
  samr: 'AMR',
};

async function pcmCodec(
  track: InputAudioTrack,
  format: SampleFormat,
  little: boolean,
): Promise<Codec> {
  const [sampleRate, channelCount] = [
    await track.getSampleRate(),
    await track.getNumberOfChannels(),
  ];
  checkShape({ sampleRate, channelCount, frameCount: 0 });
  const stride = channelCount * sizeOf(format);
  return {
    name: 'PCM',
    sampleFormat: format,
    async *decode(packets) {
      for await (const packet of packets) {
        const channels = range(channelCount).map((channel) => {
          const samples = new Float64Array(Math.floor(packet.length / stride));
          DECODERS[format](viewOf(packet), channel * sizeOf(format), stride, little, samples);
          return samples;
        });
        yield decodedOf(channels, sampleRate, format);
      }
    },
  };
}

/** The codec's own header, as WebCodecs defines it. */
export async function codecHeaderOf(track: InputAudioTrack): Promise<Uint8Array> {
  const header = (await track.getDecoderConfig())?.description;
  if (!header) throw damaged("its codec's header is missing");
  return ArrayBuffer.isView(header)
    ? new Uint8Array(header.buffer, header.byteOffset, header.byteLength)
    : new Uint8Array(header);
}

/** Loads only the decoder that the track needs. */
export async function codecOfTrack(track: InputAudioTrack, bytes: Bytes): Promise<Codec> {
  const name = (await track.getCodec()) ?? String(await track.getInternalCodecId());
  switch (name) {
    case 'aac':
      return (await import('../codecs/aac')).aacCodec(await codecHeaderOf(track));
    case 'alac':
      return (await import('../codecs/alac')).alacCodec(
        alacConfigIn(trackBox(await movieBox(bytes), track.id)),
      );
    case 'flac':
      return (await import('../flac/read')).flacCodec(await codecHeaderOf(track));
    case 'mp3':
      return (await import('../codecs/mpeg')).mpegCodec(
        'MP3',
        (await track.getSampleRate()) >= 32000,
      );
    case 'opus':
      return (await import('../codecs/opus')).opusCodec(await codecHeaderOf(track));
    case 'vorbis':
      return (await import('../codecs/vorbis')).vorbisCodec(await codecHeaderOf(track));
  }
  const [, format, bigEndian] = /^(?:pcm-)?([usf]\d+|[au]law)(be)?$/.exec(name) ?? [];
  if (format in DECODERS) return pcmCodec(track, format as SampleFormat, !bigEndian);
  throw unreadable(OTHER_CODECS[name] ?? `sound coded as "${name}"`);
}
