// Apple Lossless: adaptive Rice codes, and a predictor that adapts by the sign of its error.
import { integerFormat } from '../pcm/formats';
import { decodedBatch, packetsIn, type BatchTask } from './batches';
import { BitReader } from './bit-reader';
import { reordered, type ChannelOrder } from './channel-orders';
import { toFullScale, zeros } from './codec';

const ELEMENTS = { single: 0, pair: 1, lowFrequency: 3 };

interface Config {
  readonly packetLength: number;
  readonly bits: number;
  readonly adaptation: number;
  readonly firstMean: number;
  readonly widestCode: number;
  readonly channelCount: number;
  readonly sampleRate: number;
  readonly order?: ChannelOrder;
}

interface Predictor {
  readonly isDifferenced: boolean;
  readonly shift: number;
  readonly adaptation: number;
  /** The oldest sample's first. */
  readonly weights: Int16Array;
}

function log2(value: number): number {
  return 31 - Math.clz32(value | 1);
}

/** A Golomb code with the divisor 2^width − 1. Nine ones escape to a plain number. */
function readCode(reader: BitReader, width: number, escapeBits: number): number {
  const ones = Math.min(9, Math.clz32(~reader.peek()));
  reader.position += Math.min(9, ones + 1);
  if (ones === 9) return reader.unsigned(escapeBits);
  const remainder = reader.unsigned(width);
  if (remainder < 2) reader.position--;
  return ones * ((1 << width) - 1) + Math.max(0, remainder - 1);
}

function readResidual(
  reader: BitReader,
  out: Int32Array,
  bits: number,
  rate: number,
  config: Config,
): void {
  let mean = config.firstMean;
  let followsZeros = 0;
  for (let n = 0; n < out.length; n++) {
    const width = Math.min(log2((mean >> 9) + 3), config.widestCode);
    const folded = readCode(reader, width, bits) + followsZeros;
    out[n] = (folded >>> 1) ^ -(folded & 1);
    mean = folded > 0xffff ? 0xffff : mean + folded * rate - ((mean * rate) >>> 9);
    followsZeros = 0;
    if (mean >= 128 || n + 1 === out.length) continue;
    const runWidth = Math.min(7 - log2(mean) + ((mean + 16) >> 6), config.widestCode);
    const count = readCode(reader, runWidth, 16);
    n += count;
    followsZeros = count < 0xffff ? 1 : 0;
    mean = 0;
  }
}

function accumulate(samples: Int32Array, bits: number): void {
  const spare = 32 - bits;
  for (let n = 1; n < samples.length; n++)
    samples[n] = ((samples[n] + samples[n - 1]) << spare) >> spare;
}

function addPrediction(
  samples: Int32Array,
  bits: number,
  { weights, shift, isDifferenced }: Predictor,
): void {
  const order = weights.length;
  if (isDifferenced) accumulate(samples, bits);
  if (order === 0) return;
  if (order === 31) return accumulate(samples, bits);
  accumulate(samples.subarray(0, order + 1), bits);
  const spare = 32 - bits;
  for (let n = order + 1; n < samples.length; n++) {
    const first = n - order;
    const base = samples[first - 1];
    let error = samples[n];
    let sum = (1 << shift) >> 1;
    for (let k = 0; k < order; k++)
      sum = (sum + Math.imul(samples[first + k] - base, weights[k])) | 0;
    samples[n] = (((sum >> shift) + base + error) << spare) >> spare;
    const direction = Math.sign(error);
    for (let k = 0; k < order && error * direction > 0; k++) {
      const difference = base - samples[first + k];
      const sign = Math.sign(difference) * direction;
      weights[k] -= sign;
      error -= ((difference * sign) >> shift) * (k + 1);
    }
  }
}

function readPredictor(reader: BitReader): Predictor {
  const [mode, shift, adaptation, order] = [4, 4, 3, 5].map((width) => reader.unsigned(width));
  const weights = new Int16Array(order).map(() => reader.signed(16)).reverse();
  return { isDifferenced: mode !== 0, shift, adaptation, weights };
}

/** The noisy `lowBits` of each sample are stored as they are, and only the rest is predicted. */
function readPredicted(
  reader: BitReader,
  channels: Float64Array[],
  lowBits: number,
  config: Config,
): void {
  const { length } = channels[0];
  const bits = config.bits - lowBits + channels.length - 1;
  const [mixShift, mixWeight] = [reader.unsigned(8), reader.signed(8)];
  const predictors = channels.map(() => readPredictor(reader));
  for (let n = 0; lowBits > 0 && n < length; n++) {
    for (const samples of channels) samples[n] = reader.unsigned(lowBits);
  }
  const highParts = predictors.map((predictor) => {
    const samples = new Int32Array(length);
    readResidual(reader, samples, bits, (predictor.adaptation * config.adaptation) >> 2, config);
    addPrediction(samples, bits, predictor);
    return samples;
  });
  const [mix, side] = highParts;
  for (let n = 0; side && mixWeight !== 0 && n < length; n++) {
    const right = mix[n] - ((side[n] * mixWeight) >> mixShift);
    mix[n] = right + side[n];
    side[n] = right;
  }
  channels.forEach((samples, channel) => {
    for (let n = 0; n < length; n++) samples[n] += highParts[channel][n] << lowBits;
  });
}

function readElement(reader: BitReader, config: Config): Float64Array[] {
  const [type, , unused, hasLength, lowBytes, isPlain] = [3, 4, 12, 1, 2, 1].map((width) =>
    reader.unsigned(width),
  );
  const length = hasLength ? reader.unsigned(32) : config.packetLength;
  if (!Object.values(ELEMENTS).includes(type) || unused !== 0 || length > config.packetLength) {
    throw new RangeError('Bad element.');
  }
  const channels = zeros(type === ELEMENTS.pair ? 2 : 1, length);
  if (!isPlain) readPredicted(reader, channels, 8 * lowBytes, config);
  for (let n = 0; isPlain && n < length; n++) {
    for (const samples of channels) samples[n] = reader.signed(config.bits);
  }
  return channels;
}

/** ALAC has no checksum. A packet counts as whole if its end tag lies in its last byte. */
function decodePacket(packet: Uint8Array, config: Config): Float64Array[] | undefined {
  const reader = new BitReader(packet);
  const channels: Float64Array[] = [];
  try {
    while (channels.length < config.channelCount) channels.push(...readElement(reader, config));
    const isWhole = reader.unsigned(3) === 7 && reader.align() === packet.length;
    const fits =
      channels.length === config.channelCount &&
      channels.every(({ length }) => length === channels[0].length);
    return isWhole && fits ? toFullScale(channels, config.bits) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const task: BatchTask<Config> = {
  name: 'audio/codecs/alac',
  run(batch) {
    const { channelCount, packetLength, order, sampleRate, bits } = batch.setup;
    const all = packetsIn(batch).map((packet) => {
      const channels = decodePacket(packet, batch.setup);
      const ordered = reordered(channels ?? zeros(channelCount, packetLength), order);
      return { channels: ordered, sampleRate, isDamaged: !channels };
    });
    return decodedBatch(batch, all, integerFormat(bits));
  },
};
