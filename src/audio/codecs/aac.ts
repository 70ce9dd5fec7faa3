import type { Job } from '../../core/job';
import { joined } from '../bytes';
import { unreadable } from '../limits';
import { AAC_RATES } from './aac-constants';
import { task } from './aac.task';
import { decodeInBatches } from './batches';
import { BitReader } from './bit-reader';
import { surroundLayout } from './channel-orders';
import type { Codec, Decoded, Packets } from './codec';

const HIGH_EFFICIENCY_TYPES = [5, 29];

/**
 * One packet of lead-in restores the overlap. HE-AAC also needs a header, which recurs within a
 * second. Substituted noise starts afresh in each batch, so other numbers would give other samples,
 * which saved projects would not know.
 */
const BATCHING = { task, setup: undefined, length: 1024, leadIn: 32 };

function decodeAdts(frames: Packets, job: Job): AsyncIterable<Decoded> {
  return decodeInBatches(frames, BATCHING, job);
}

/** For packets that have their ADTS headers. */
export const ADTS_CODEC: Codec = { name: 'AAC', decode: decodeAdts };

/** For bare packets. `config` is the AudioSpecificConfig of ISO/IEC 14496-3. */
export function aacCodec(config: Uint8Array): Codec {
  const reader = new BitReader(config);
  const [outerType, rateIndex, channelCode] = [5, 4, 4].map((width) => reader.unsigned(width));
  // HE-AAC wraps a plain stream, in which a decoder finds the extension by itself.
  const type = HIGH_EFFICIENCY_TYPES.includes(outerType) ? reader.unsigned(9) & 31 : outerType;
  if (type < 1 || type > 4) throw unreadable('low-delay AAC or xHE-AAC');
  if (rateIndex >= AAC_RATES.length || channelCode < 1 || channelCode > 7 || reader.unsigned(1)) {
    throw unreadable('AAC with a custom rate, frame length or channel layout');
  }
  async function* withHeaders(packets: Packets): Packets {
    for await (const packet of packets) {
      const size = packet.length + 7;
      const format = ((type - 1) << 6) | (rateIndex << 2) | (channelCode >> 2);
      const channelsAndSize = (channelCode << 6) | (size >> 11);
      yield joined([
        Uint8Array.of(0xff, 0xf1, format, channelsAndSize, size >> 3, (size << 5) | 31, 0xfc),
        packet,
      ]);
    }
  }
  return {
    name: 'AAC',
    layout: surroundLayout(channelCode === 7 ? 8 : channelCode),
    decode: (packets, job) => decodeAdts(withHeaders(packets), job),
  };
}
