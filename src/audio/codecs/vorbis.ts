import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { viewOf } from '../bytes';
import { reordered, surroundLayout, VORBIS_ORDERS } from './channel-orders';
import type { Codec } from './codec';

type Page = Parameters<OggVorbisDecoder['decodeOggPages']>[0][number];

/** The first and third of the three header packets, which come with their sizes before them. */
function headersOf(laced: Uint8Array): { identification: Uint8Array; setup: Uint8Array } {
  let at = 1;
  const readSize = (): number => {
    let size = 0;
    while (laced[at] === 255) size += laced[at++];
    return size + laced[at++];
  };
  const [first, second] = [readSize(), readSize()];
  return {
    identification: laced.subarray(at, at + first),
    setup: laced.subarray(at + first + second),
  };
}

export function vorbisCodec(lacedHeaders: Uint8Array): Codec {
  const { identification, setup } = headersOf(lacedHeaders);
  const channelCount = identification[11];
  const sampleRate = viewOf(identification).getUint32(12, true);
  // The decoder takes pages as its own Ogg parser gives them, and reads only these fields.
  const pageOf = (data: Uint8Array): Page =>
    ({ data: identification, codecFrames: [{ data, header: { vorbisSetup: setup } }] }) as Page;
  return {
    name: 'Vorbis',
    layout: surroundLayout(channelCount),
    async *decode(packets) {
      const decoder = new OggVorbisDecoder();
      await decoder.ready;
      for await (const packet of packets) {
        if (packet.length === 0) continue;
        const { channelData, errors } = await decoder.decodeOggPages([pageOf(packet)]);
        yield {
          channels: reordered(channelData, VORBIS_ORDERS[channelCount]),
          sampleRate,
          isDamaged: errors.length > 0,
        };
      }
    },
  };
}
