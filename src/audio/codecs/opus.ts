import { OpusDecoder } from 'opus-decoder';
import { dbToGain } from '../../core/numbers';
import { viewOf } from '../bytes';
import { damaged, unreadable } from '../limits';
import { reordered, surroundLayout, VORBIS_ORDERS } from './channel-orders';
import { decodedOf, LOST, type Codec } from './codec';

/** Opus codes all sound at this rate, whatever the encoder was given. */
const RATE = 48000;
const FAMILIES = { plain: 0, surround: 1, ambisonic: 2, unnamed: 255 };
/** For each stream, by section 6 of RFC 7845. */
const LARGEST_PACKET = 61440;
/** What the decoder's fixed memory has room for. */
const LARGEST_INPUT = 1 << 20;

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
  const inputSize = Math.min(LARGEST_INPUT, LARGEST_PACKET * channels);
  const isSurround = family === FAMILIES.surround;
  return {
    name: 'Opus',
    layout:
      family === FAMILIES.ambisonic
        ? { ambisonic: 'ambix' }
        : isSurround
          ? surroundLayout(channels)
          : {},
    // A decoder that starts midway only nears the right samples, so this one stays on one thread.
    async *decode(packets) {
      const decoder = new OpusDecoder({ channels, ...mapping });
      // It allows 256 kbit/s a channel, and has no option for more. It allocates only once ready.
      Object.assign(decoder, { _inputSize: inputSize });
      await decoder.ready;
      for await (const packet of packets) {
        if (packet.length > inputSize) {
          yield LOST;
          continue;
        }
        const { channelData, errors } = decoder.decodeFrame(packet);
        const scaled =
          gain === 1
            ? channelData
            : channelData.map((samples) => samples.map((sample) => sample * gain));
        const ordered = reordered(scaled, isSurround ? VORBIS_ORDERS[channels] : undefined);
        yield { ...decodedOf(ordered, RATE), isDamaged: errors.length > 0 };
      }
    },
  };
}
