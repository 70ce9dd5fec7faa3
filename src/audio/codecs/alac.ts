import { viewOf } from '../bytes';
import { checkShape, damaged } from '../limits';
import { integerFormat } from '../pcm/formats';
import { task } from './alac.task';
import { decodeInBatches } from './batches';
import { ALAC_ORDERS } from './channel-orders';
import type { Codec } from './codec';

const LONGEST_PACKET = 1 << 16;
const SAMPLES_A_BATCH = 1 << 20;

/** `cookie` is the ALACSpecificConfig. Ambisonic channels are no loudspeakers, and keep their order. */
export function alacCodec(cookie: Uint8Array, isAmbisonic: boolean = false): Codec {
  const view = viewOf(cookie);
  const [bits, adaptation, firstMean, widestCode, channelCount] = cookie.subarray(5);
  const [packetLength, sampleRate] = [view.getUint32(0), view.getUint32(20)];
  checkShape({ sampleRate, channelCount, frameCount: 0 });
  if (![16, 20, 24, 32].includes(bits) || packetLength < 1 || packetLength > LONGEST_PACKET)
    throw damaged('its ALAC header is wrong');
  const order = isAmbisonic ? undefined : ALAC_ORDERS[channelCount];
  const mask = order && { 3: 0x7, 4: 0x107, 5: 0x37, 6: 0x3f, 7: 0x13f, 8: 0xff }[channelCount];
  const coding = { packetLength, bits, adaptation, firstMean, widestCode };
  const setup = { ...coding, channelCount, sampleRate, order };
  const length = Math.ceil(SAMPLES_A_BATCH / packetLength / channelCount);
  return {
    name: 'ALAC',
    sampleFormat: integerFormat(bits),
    layout: mask ? { mask } : {},
    decode: (packets, job) => decodeInBatches(packets, { task, setup, length, leadIn: 0 }, job),
  };
}
