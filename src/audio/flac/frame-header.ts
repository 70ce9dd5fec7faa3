// The header of a FLAC frame, in both directions (RFC 9639, section 9.1).
import type { ByteArray } from '../bytes';
import { BitReader } from '../codecs/bit-reader';
import { flacHeaderCrc } from '../crc';
import { BitWriter } from './bit-writer';

/** By their codes. Zero stands for "see STREAMINFO". */
const RATES = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];
const DEPTHS = [0, 8, 12, NaN, 16, 20, 24, 32];
/** The codes after those of `RATES` say that the rate follows, in these units. */
const RATE_FIELDS = [
  { unit: 1000, width: 8 },
  { unit: 1, width: 16 },
  { unit: 10, width: 16 },
];
const SYNC = 0x7ffc;
const LARGEST_HEADER = 16;
/** Channel codes for a side channel and one other. Lower ones are a count of channels, less one. */
const STEREO_CODES = { first: 8, last: 10 };

export interface FrameHeader {
  /** The frame's index, or where frames vary in length, its first sample's. */
  readonly number: number;
  readonly countsSamples: boolean;
  readonly length: number;
  readonly channelCode: number;
  readonly sampleRate: number;
  readonly bits: number;
  /** Of the header itself, in bytes. */
  readonly size: number;
}

export function channelCountOf(channelCode: number): number {
  return channelCode < STEREO_CODES.first ? channelCode + 1 : 2;
}

export function isSync(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xff && bytes[at + 1] >> 1 === (SYNC & 0x7f);
}

/** Numbers are coded like UTF-8, but up to 36 bits. */
function readNumber(reader: BitReader): number {
  const byteCount = Math.min(7, Math.clz32(~reader.peek()));
  reader.position += byteCount + 1;
  let number = reader.unsigned(7 - byteCount);
  for (let byte = 1; byte < byteCount; byte++) number = number * 64 + (reader.unsigned(8) & 63);
  return number;
}

function writeNumber(writer: BitWriter, number: number): void {
  if (number < 128) return writer.write(number, 8);
  const byteCount = Math.ceil((31 - Math.clz32(number)) / 5);
  writer.write((0xff00 >> byteCount) | (number >>> (6 * (byteCount - 1))), 8);
  for (let byte = byteCount - 2; byte >= 0; byte--)
    writer.write(0x80 | ((number >>> (6 * byte)) & 63), 8);
}

function readLength(reader: BitReader, code: number): number {
  if (code === 6 || code === 7) return reader.unsigned(8 * (code - 5)) + 1;
  return code === 1 ? 192 : (code < 6 ? 144 : 1) << code;
}

/** Undefined if `bytes` do not start with a header. */
export function readFrameHeader(bytes: Uint8Array): FrameHeader | undefined {
  const padded = new Uint8Array(LARGEST_HEADER);
  padded.set(bytes.subarray(0, LARGEST_HEADER));
  const reader = new BitReader(padded);
  if (reader.unsigned(15) !== SYNC) return undefined;
  const [countsSamples, lengthCode, rateCode, channelCode, depthCode] = [1, 4, 4, 4, 3, 1].map(
    (width) => reader.unsigned(width),
  );
  const number = readNumber(reader);
  const length = readLength(reader, lengthCode);
  const field = RATE_FIELDS[rateCode - RATES.length];
  const sampleRate = field ? field.unit * reader.unsigned(field.width) : RATES[rateCode];
  if (flacHeaderCrc(bytes.subarray(0, reader.align())) !== reader.unsigned(8)) return undefined;
  if (lengthCode === 0 || rateCode === 15 || channelCode > STEREO_CODES.last || depthCode === 3)
    return undefined;
  return {
    number,
    countsSamples: countsSamples === 1,
    length,
    channelCode,
    sampleRate,
    bits: DEPTHS[depthCode],
    size: reader.align(),
  };
}

export function frameHeaderBytes(header: Omit<FrameHeader, 'countsSamples' | 'size'>): ByteArray {
  const writer = new BitWriter(LARGEST_HEADER);
  const { sampleRate } = header;
  const field = RATES.includes(sampleRate)
    ? undefined
    : RATE_FIELDS.find(
        ({ unit, width }) => sampleRate % unit === 0 && sampleRate / unit < 2 ** width,
      );
  writer.write(SYNC << 1, 16);
  writer.write(7, 4);
  writer.write(
    field ? RATES.length + RATE_FIELDS.indexOf(field) : Math.max(0, RATES.indexOf(sampleRate)),
    4,
  );
  writer.write(header.channelCode, 4);
  writer.write(DEPTHS.indexOf(header.bits) << 1, 4);
  writeNumber(writer, header.number);
  writer.write(header.length - 1, 16);
  if (field) writer.write(sampleRate / field.unit, field.width);
  writer.write(flacHeaderCrc(writer.aligned()), 8);
  return writer.aligned();
}
