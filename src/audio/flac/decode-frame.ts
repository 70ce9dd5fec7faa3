// Decodes FLAC frames (RFC 9639). Samples are float64, which holds the 33 bits of a side channel and
// the 53 of a prediction exactly: the decoders on offer give float32, and so lose 32-bit sound.
import { BitReader } from '../codecs/bit-reader';
import { silence, toFullScale } from '../codecs/codec';
import { damaged } from '../limits';
import { flacFrameCrc } from '../crc';
import { readFrameHeader, STEREO, type FrameHeader } from './frame-header';
import type { StreamInfo } from './stream-info';

const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

export interface Frame {
  readonly header: FrameHeader;
  readonly channels: Float64Array[];
  /** In bytes. */
  readonly size: number;
}

function readPlain(reader: BitReader, out: Float64Array, bits: number): void {
  for (let n = 0; n < out.length; n++) out[n] = reader.signed(bits);
}

function readRice(reader: BitReader, out: Float64Array, parameter: number): void {
  for (let n = 0; n < out.length; n++) {
    const word = reader.peek();
    const zeros = Math.clz32(word);
    let folded;
    if (zeros + parameter < 25) {
      // The usual case: the whole code is in one word. Its leading one is taken off again.
      folded = (word >>> (31 - zeros - parameter)) + ((zeros - 1) << parameter);
      reader.position += zeros + 1 + parameter;
    } else {
      folded = (reader.unary() << parameter) | reader.unsigned(parameter);
    }
    out[n] = (folded >>> 1) ^ -(folded & 1);
  }
}

function readResidual(reader: BitReader, samples: Float64Array, order: number): void {
  const width = 4 + reader.unsigned(2);
  const length = samples.length / 2 ** reader.unsigned(4);
  if (width > 5 || !Number.isInteger(length) || length < order)
    throw new RangeError('Bad residual.');
  for (let start = 0; start < samples.length; start += length) {
    const partition = samples.subarray(Math.max(start, order), start + length);
    const parameter = reader.unsigned(width);
    if (parameter === 2 ** width - 1) readPlain(reader, partition, reader.unsigned(5));
    else readRice(reader, partition, parameter);
  }
}

function addPrediction(samples: Float64Array, weights: Float64Array): void {
  const order = weights.length;
  for (let n = order; n < samples.length; n++) {
    // The newest sample comes last, so that the rest need not wait for it.
    let sum = 0;
    for (let lag = order; lag > 0; lag--) sum += weights[lag - 1] * samples[n - lag];
    samples[n] += Math.floor(sum);
  }
}

function readWeights(reader: BitReader, order: number): Float64Array {
  const precision = reader.unsigned(4) + 1;
  const scale = 2 ** -reader.signed(5);
  return new Float64Array(order).map(() => reader.signed(precision) * scale);
}

function readSubframe(reader: BitReader, samples: Float64Array, depth: number): void {
  const type = reader.unsigned(7);
  const wastedBits = reader.unsigned(1) ? reader.unary() + 1 : 0;
  const bits = depth - wastedBits;
  const isFixed = type >= 8 && type <= 12;
  const isLinear = type >= 32 && type < 64;
  if (bits < 1 || !(type <= 1 || isFixed || isLinear)) throw new RangeError('Bad subframe.');
  if (type === 0) samples.fill(reader.signed(bits));
  else if (type === 1) readPlain(reader, samples, bits);
  else {
    const order = isFixed ? type - 8 : type - 31;
    readPlain(reader, samples.subarray(0, order), bits);
    const weights = isFixed
      ? Float64Array.from(FIXED_PREDICTORS[order])
      : readWeights(reader, order);
    readResidual(reader, samples, order);
    addPrediction(samples, weights);
  }
  const scale = 2 ** wastedBits;
  if (scale > 1) for (let n = 0; n < samples.length; n++) samples[n] *= scale;
}

function toLeftAndRight([a, b]: Float64Array[], channelCode: number): void {
  if (channelCode === STEREO.leftSide) for (let n = 0; n < a.length; n++) b[n] = a[n] - b[n];
  if (channelCode === STEREO.sideRight) for (let n = 0; n < a.length; n++) a[n] += b[n];
  if (channelCode !== STEREO.midSide) return;
  for (let n = 0; n < a.length; n++) {
    a[n] += Math.ceil(b[n] / 2);
    b[n] = a[n] - b[n];
  }
}

function readFrame(bytes: Uint8Array, info: StreamInfo): Frame | undefined {
  const reader = new BitReader(bytes);
  const header = readFrameHeader(reader, bytes);
  if (!header) return undefined;
  const { channelCode } = header;
  const isStereo = channelCode >= STEREO.leftSide;
  const sideChannel = isStereo ? Number(channelCode !== STEREO.sideRight) : -1;
  const bits = header.bits || info.bits;
  const channels = silence(isStereo ? 2 : channelCode + 1, header.length);
  channels.forEach((samples, channel) =>
    readSubframe(reader, samples, bits + Number(channel === sideChannel)),
  );
  const end = reader.align();
  if (flacFrameCrc(bytes.subarray(0, end)) !== reader.unsigned(16) || end + 2 > bytes.length)
    return undefined;
  const sampleRate = header.sampleRate || info.sampleRate;
  if (
    bits !== info.bits ||
    sampleRate !== info.sampleRate ||
    channels.length !== info.channelCount
  ) {
    throw damaged('its frames and its header disagree about the format');
  }
  toLeftAndRight(channels, channelCode);
  return { header, channels: toFullScale(channels, bits), size: end + 2 };
}

/** The frame at the start of `bytes`, if one is there, whole and with both checksums right. */
export function decodeFrame(bytes: Uint8Array, info: StreamInfo): Frame | undefined {
  try {
    return readFrame(bytes, info);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
