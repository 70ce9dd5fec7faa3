import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { viewOf } from '../bytes';
import { decodedBatch, packetsIn, type BatchTask, type PacketSound } from './batches';
import { reordered, VORBIS_ORDERS } from './channel-orders';

type Page = Parameters<OggVorbisDecoder['decodeOggPages']>[0][number];

export interface VorbisHeaders {
  readonly identification: Uint8Array;
  readonly setup: Uint8Array;
}

export const task: BatchTask<VorbisHeaders> = {
  name: 'audio/codecs/vorbis',
  async run(batch) {
    const { identification, setup } = batch.setup;
    const sampleRate = viewOf(identification).getUint32(12, true);
    const decoder = new OggVorbisDecoder();
    await decoder.ready;
    const all: PacketSound[] = [];
    for (const data of packetsIn(batch)) {
      // The decoder takes pages as its own Ogg parser gives them, and reads only these fields.
      const page = {
        data: identification,
        codecFrames: [{ data, header: { vorbisSetup: setup } }],
      };
      const { channelData, errors } = await decoder.decodeOggPages([page as Page]);
      const channels = reordered(channelData, VORBIS_ORDERS[channelData.length]);
      all.push({ channels, sampleRate, isDamaged: errors.length > 0 });
    }
    return decodedBatch(batch, all);
  },
};
