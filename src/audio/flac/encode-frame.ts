// Encodes FLAC frames (RFC 9639) at any rate and up to 32 bits, which the encoders on offer do not.
import { burg } from '../../dsp/autoregression';
import type { ByteArray } from '../bytes';
import { BitWriter } from './bit-writer';
import { flacFrameCrc } from '../crc';
import { STEREO, writeFrameHeader } from './frame-header';
import type { StreamInfo } from './stream-info';

const ORDER = 8;
const WEIGHT_BITS = 14;
const PARTITION_LENGTH = 256;
const TYPES = { constant: 0, plain: 1, linear: 32 };

interface Prediction {
  readonly weights: Int32Array;
  readonly shift: number;
  /** The errors with their signs folded in: 0, −1, 1, −2 become 0, 1, 2, 3. */
  readonly folded: Uint32Array;
}

/** Undefined where an error would not fit the format, as can happen with 32-bit noise. */
function predictionOf(samples: Float64Array): Prediction | undefined {
  const model = burg([samples], ORDER).subarray(1);
  const largest = Math.max(2 ** -4, ...model.map(Math.abs));
  const shift = Math.min(15, Math.floor(Math.log2((2 ** (WEIGHT_BITS - 1) - 1) / largest)));
  const weights = Int32Array.from(model, (weight) => Math.round(-weight * 2 ** shift));
  const scaled = Float64Array.from(weights, (weight) => weight / 2 ** shift);
  const folded = new Uint32Array(samples.length);
  for (let n = scaled.length; n < samples.length; n++) {
    let sum = 0;
    for (let lag = 0; lag < scaled.length; lag++) sum += scaled[lag] * samples[n - 1 - lag];
    const error = samples[n] - Math.floor(sum);
    if (Math.abs(error) >= 2 ** 30) return undefined;
    folded[n] = (error << 1) ^ (error >> 31);
  }
  return { weights, shift, folded };
}

/** Each partition gets the Rice parameter that suits its mean. `size` is an upper bound in bits. */
function partitionsOf({
  folded,
  weights,
}: Prediction): { values: Uint32Array; parameter: number; size: number }[] {
  const count = folded.length / PARTITION_LENGTH;
  const length = Number.isInteger(Math.log2(count)) && count > 1 ? PARTITION_LENGTH : folded.length;
  return Array.from({ length: folded.length / length }, (_, index) => {
    const values = folded.subarray(Math.max(weights.length, index * length), (index + 1) * length);
    let sum = 0;
    for (let n = 0; n < values.length; n++) sum += values[n];
    const parameter = Math.floor(Math.log2(Math.max(1, sum / values.length)));
    return { values, parameter, size: 5 + values.length * (parameter + 1) + sum / 2 ** parameter };
  });
}

/** Low bits that are zero in every sample, as where 16-bit sound is stored in 24. */
function wastedBitsOf(samples: Float64Array): number {
  let used = 0;
  for (let n = 0; n < samples.length && !(used & 1); n++) used |= samples[n];
  return 31 - Math.clz32(used & -used);
}

function writeSubframe(writer: BitWriter, original: Float64Array, depth: number): void {
  if (original.every((sample) => sample === original[0])) {
    writer.write(TYPES.constant, 8);
    return writer.write(original[0], depth);
  }
  const wastedBits = wastedBitsOf(original);
  const samples = wastedBits > 0 ? original.map((sample) => sample >> wastedBits) : original;
  const bits = depth - wastedBits;
  const prediction = samples.length > 4 * ORDER ? predictionOf(samples) : undefined;
  const partitions = prediction ? partitionsOf(prediction) : [];
  const size = partitions.reduce((total, partition) => total + partition.size, 0);
  const isPredicted = prediction && size + ORDER * (bits + WEIGHT_BITS + 2) < samples.length * bits;

  writer.write(isPredicted ? TYPES.linear + prediction.weights.length - 1 : TYPES.plain, 7);
  writer.write(Math.min(1, wastedBits), 1);
  if (wastedBits > 0) writer.unary(wastedBits - 1);
  for (const sample of samples.subarray(0, isPredicted ? prediction.weights.length : undefined))
    writer.write(sample, bits);
  if (!isPredicted) return;

  writer.write(WEIGHT_BITS - 1, 4);
  writer.write(prediction.shift, 5);
  for (const weight of prediction.weights) writer.write(weight, WEIGHT_BITS);
  const width = partitions.some(({ parameter }) => parameter > 14) ? 5 : 4;
  writer.write(width - 4, 2);
  writer.write(Math.log2(partitions.length), 4);
  for (const { values, parameter } of partitions) {
    writer.write(parameter, width);
    for (let n = 0; n < values.length; n++) {
      writer.unary(values[n] >>> parameter);
      writer.write(values[n], parameter);
    }
  }
}

/** About the bits that a sample will take, from the size of the second differences. */
function costOf(samples: Float64Array): number {
  let sum = 1;
  for (let n = 2; n < samples.length; n++)
    sum += Math.abs(samples[n] - 2 * samples[n - 1] + samples[n - 2]);
  return Math.log2(sum);
}

/** The cheapest two of left, right, mid and side. `side` is one bit deeper than the others. */
function stereoOf(
  left: Float64Array,
  right: Float64Array,
): { channelCode: number; signals: Float64Array[]; side: Float64Array } {
  const [mid, side] = [left.slice(), left.slice()];
  for (let n = 0; n < left.length; n++) {
    mid[n] = (left[n] + right[n]) >> 1;
    side[n] -= right[n];
  }
  const [l, r, m, s] = [left, right, mid, side].map(costOf);
  const choices = [
    { cost: l + r, channelCode: 1, signals: [left, right] },
    { cost: l + s, channelCode: STEREO.leftSide, signals: [left, side] },
    { cost: s + r, channelCode: STEREO.sideRight, signals: [side, right] },
    { cost: m + s, channelCode: STEREO.midSide, signals: [mid, side] },
  ];
  return { ...choices.sort((a, b) => a.cost - b.cost)[0], side };
}

/** `channels` hold whole numbers. */
export function encodeFrame(channels: Float64Array[], number: number, info: StreamInfo): ByteArray {
  const { bits, sampleRate } = info;
  const { length } = channels[0];
  const { channelCode, signals, side } =
    channels.length === 2 && bits < 32
      ? stereoOf(channels[0], channels[1])
      : { channelCode: channels.length - 1, signals: channels, side: undefined };
  // No subframe is written larger than its plain form.
  const writer = new BitWriter(32 + channels.length * (8 + (length * bits) / 4));
  writeFrameHeader(writer, { number, length, channelCode, sampleRate, bits });
  for (const samples of signals) writeSubframe(writer, samples, bits + Number(samples === side));
  writer.write(flacFrameCrc(writer.aligned()), 16);
  return writer.aligned();
}
