// AAC through FFmpeg's decoder. Its wrapper takes only whole files, so it is given short ADTS files
// that overlap, and memory does not grow with length.
import { getAudioDecoder } from '@martel/audio-file-decoder';
import wasmDataUrl from '@martel/audio-file-decoder/decode-audio.wasm?url&inline';
import { range } from '../../core/numbers';
import { joined } from '../bytes';
import { damaged, unreadable } from '../limits';
import { BitReader } from './bit-reader';
import { surroundLayout } from './channel-orders';
import type { Block, Codec, Packets } from './codec';

const RATES = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];
const PACKET_LENGTH = 1024;
const BATCH_PACKETS = 1024;
/** One packet restores the overlap. HE-AAC also needs a header, which recurs within a second. */
const LEAD_IN_PACKETS = 32;
const HIGH_EFFICIENCY_TYPES = [5, 29];

/** The wrapper fetches its WebAssembly for every file, and a blob is far quicker than base64. */
const wasmUrl = fetch(wasmDataUrl).then(async (response) =>
  URL.createObjectURL(await response.blob()),
);

/** `frames` but for the first `leadIn`. */
async function decodeBatch(frames: Uint8Array[], leadIn: number): Promise<Block> {
  // The wrapper drops a file's first frame.
  const file = joined([frames[0], ...frames]);
  let decoder, samples;
  try {
    decoder = await getAudioDecoder(await wasmUrl, file.buffer);
    samples = decoder.decodeAudioData(0, -1, { multiChannel: true });
  } catch {
    throw damaged('its AAC stream cannot be decoded');
  }
  const { sampleRate, channelCount } = decoder;
  const packetLength = (PACKET_LENGTH * sampleRate) / RATES[(frames[0][2] >> 2) & 15];
  if (samples.length !== frames.length * packetLength * channelCount) {
    throw damaged('part of its AAC stream cannot be decoded');
  }
  const channels = range(channelCount).map((channel) => {
    const out = new Float32Array((frames.length - leadIn) * packetLength);
    let at = leadIn * packetLength * channelCount + channel;
    for (let n = 0; n < out.length; n++, at += channelCount) out[n] = samples[at];
    return out;
  });
  return { channels, sampleRate };
}

async function* decodeAdts(frames: Packets): AsyncGenerator<Block> {
  let batch: Uint8Array[] = [];
  let leadIn = 0;
  for await (const frame of frames) {
    if (frame.length > 0) batch.push(frame);
    if (frame.length > 0 && batch.length < BATCH_PACKETS) continue;
    const block = await decodeBatch(batch, leadIn);
    yield block;
    if (frame.length === 0) yield { channels: [], sampleRate: block.sampleRate, isDamaged: true };
    batch = batch.slice(-LEAD_IN_PACKETS);
    leadIn = batch.length;
  }
  if (batch.length > leadIn) yield await decodeBatch(batch, leadIn);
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
  if (rateIndex >= RATES.length || channelCode < 1 || channelCode > 7 || reader.unsigned(1)) {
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
    decode: (packets) => decodeAdts(withHeaders(packets)),
  };
}
