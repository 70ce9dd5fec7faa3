import { FLACDecoder } from '@wasm-audio-decoders/flac';
import { EncodedPacketSink, FLAC, Input, StreamSource } from 'mediabunny';
import { checkpoint } from '../../core/job';
import type { AudioFile } from '../audio-file';
import { readBytes, type Bytes } from '../bytes';
import { damaged } from '../limits';
import type { OpenOptions } from '../open';
import { interleaved } from '../pcm/encode';
import { pcmFile } from '../pcm/file';
import { integerFormat } from '../pcm/formats';

export async function openFlac(
  bytes: Bytes,
  { job, spool }: Required<OpenOptions>,
): Promise<AudioFile> {
  const source = new StreamSource({
    getSize: () => bytes.size,
    read: (start, end) => readBytes(bytes, start, end - start),
    prefetchProfile: 'fileSystem',
  });
  const track = await new Input({ source, formats: [FLAC] }).getPrimaryAudioTrack();
  const info = await readBytes(bytes, 8, 34);
  const bits = (((info[12] & 1) << 4) | (info[13] >> 4)) + 1;
  const format = integerFormat(bits);
  if (!track || !format) throw damaged('it has no stream');
  const scale = 2 ** (bits - 1);
  const decoder = new FLACDecoder();
  await decoder.ready;
  let position = 0;
  for await (const { data } of new EncodedPacketSink(track).packets()) {
    checkpoint(job, (position += data.length) / bytes.size);
    const { channelData } = await decoder.decodeFrames([data]);
    const exact = channelData.map((samples) =>
      samples.map((v) => Math.round(v * (scale - 1)) / scale),
    );
    await spool.write(interleaved(exact, format));
  }
  decoder.free();
  const description = {
    container: 'FLAC',
    sampleRate: track.sampleRate,
    channelCount: track.numberOfChannels,
  };
  return {
    ...pcmFile(description, { bytes: spool.contents(), format, bigEndian: false }, 0),
    codec: 'FLAC',
  };
}
