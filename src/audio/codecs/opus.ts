import { OpusDecoder } from 'opus-decoder';
import { dbToGain } from '../../core/numbers';
import { viewOf } from '../bytes';
import { damaged, unreadable } from '../limits';
import { reordered, surroundLayout, VORBIS_ORDERS } from './channel-orders';
import type { Codec } from './codec';

/** Opus codes all sound at this rate, whatever the encoder was given. */
const RATE = 48000;
const FAMILIES = { plain: 0, surround: 1, ambisonic: 2, unnamed: 255 };

/** The encoder's delay in seconds. */
export function opusDelay(head: Uint8Array): number {
  return viewOf(head).getUint16(10, true) / RATE;
}

/** `head` is the identification header of RFC 7845. */
export function opusCodec(head: Uint8Array): Codec {
  const channels = head[9];
  const gain = dbToGain(viewOf(head).getInt16(16, true) / 256);
  const [family, streamCount, coupledStreamCount, ...table] = head.subarray(18, 21 + channels);
  if (!Object.values(FAMILIES).includes(family)) throw unreadable(`Opus channel mapping ${family}`);
  const isPlain = family === FAMILIES.plain;
  const isMapped =
    streamCount > 0 &&
    coupledStreamCount <= streamCount &&
    table.length === channels &&
    table.every((place) => place === 255 || place < streamCount + coupledStreamCount);
  if (channels === 0 || (isPlain ? channels > 2 : !isMapped))
    throw damaged('its Opus header is wrong');
  const mapping = isPlain ? {} : { streamCount, coupledStreamCount, channelMappingTable: table };
  const isSurround = family === FAMILIES.surround;
  return {
    name: 'Opus',
    layout:
      family === FAMILIES.ambisonic
        ? { ambisonic: 'ambix' }
        : isSurround
          ? surroundLayout(channels)
          : {},
    async *decode(packets) {
      const decoder = new OpusDecoder({ channels, ...mapping });
      await decoder.ready;
      for await (const packet of packets) {
        const { channelData, errors } = decoder.decodeFrame(packet);
        const scaled =
          gain === 1
            ? channelData
            : channelData.map((samples) => samples.map((sample) => sample * gain));
        yield {
          channels: reordered(scaled, isSurround ? VORBIS_ORDERS[channels] : undefined),
          sampleRate: RATE,
          isDamaged: errors.length > 0,
        };
      }
    },
  };
}
