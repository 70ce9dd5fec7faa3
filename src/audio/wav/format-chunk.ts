// The `fmt ` chunk, in both directions.
import type { ChannelLayout } from '../audio-file';
import { joined, littleEndian, viewOf, type ByteArray } from '../bytes';
import { damaged, unreadable } from '../limits';
import { floatFormat, integerFormat, sizeOf, type SampleFormat } from '../pcm/formats';
import type { RecordingShape } from '../recording';

export const TAGS = {
  pcm: 1,
  msAdpcm: 2,
  float: 3,
  alaw: 6,
  ulaw: 7,
  imaAdpcm: 0x11,
  mp2: 0x50,
  mp3: 0x55,
};
const EXTENSIBLE = 0xfffe;

/** What follows the format tag in an extensible header's GUID. */
const PLAIN_GUID = Uint8Array.of(0, 0, 16, 0, 128, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71);
const B_FORMAT_GUID = Uint8Array.of(0x21, 7, 0xd3, 0x11, 0x86, 0x44, 0xc8, 0xc1, 0xca, 0, 0, 0);

export interface WavFormat {
  readonly tag: number;
  readonly channelCount: number;
  readonly sampleRate: number;
  readonly bytesPerSecond: number;
  readonly blockSize: number;
  readonly bits: number;
  readonly layout: ChannelLayout;
}

export function parseFormat(body: Uint8Array, little: boolean): WavFormat {
  if (body.length < 16) throw damaged('its format chunk is incomplete');
  const view = viewOf(body);
  const format = {
    tag: view.getUint16(0, little),
    channelCount: view.getUint16(2, little),
    sampleRate: view.getUint32(4, little),
    bytesPerSecond: view.getUint32(8, little),
    blockSize: view.getUint16(12, little),
    bits: view.getUint16(14, little),
    layout: {},
  };
  if (format.tag !== EXTENSIBLE) return format;
  if (body.length < 40) throw damaged('its format chunk is incomplete');
  const isBFormat = B_FORMAT_GUID.every((byte, index) => body[28 + index] === byte);
  const layout: ChannelLayout = isBFormat
    ? { ambisonic: 'fuma' }
    : { mask: view.getUint32(20, little) };
  return { ...format, tag: view.getUint32(24, little), layout };
}

/** Samples fill the top of their slot. Where the fields disagree on its size, two outvote one. */
function slotBitsOf({
  bits,
  blockSize,
  bytesPerSecond,
  sampleRate,
  channelCount,
}: WavFormat): number {
  const byDepth = Math.ceil(bits / 8);
  const byBlock = blockSize / channelCount;
  const byRate = bytesPerSecond / sampleRate / channelCount;
  if (byDepth > 0 && (byDepth === byBlock || byDepth === byRate)) return 8 * byDepth;
  if (byBlock === byRate && Number.isInteger(byBlock) && byBlock > byDepth) return 8 * byBlock;
  throw damaged(
    `${channelCount} channels of ${bits} bits do not make frames of ${blockSize} bytes`,
  );
}

/** Undefined for compressed codecs. */
export function sampleFormatOf(format: WavFormat): SampleFormat | undefined {
  const { tag } = format;
  if (![TAGS.pcm, TAGS.float, TAGS.alaw, TAGS.ulaw].includes(tag)) return undefined;
  const bits = slotBitsOf(format);
  const singleByte = ({ [TAGS.pcm]: 'u8', [TAGS.alaw]: 'alaw', [TAGS.ulaw]: 'ulaw' } as const)[tag];
  const wider = { [TAGS.pcm]: integerFormat, [TAGS.float]: floatFormat }[tag]?.(bits);
  const sampleFormat = bits === 8 ? singleByte : wider;
  if (!sampleFormat) throw unreadable(`${bits}-bit WAV of this kind`);
  return sampleFormat;
}

export function tagOf(format: SampleFormat): number {
  if (format === 'alaw' || format === 'ulaw') return TAGS[format];
  return format === 'f32' || format === 'f64' ? TAGS.float : TAGS.pcm;
}

export function formatBody(
  { sampleRate, channelCount }: RecordingShape,
  format: SampleFormat,
  { mask, ambisonic }: ChannelLayout,
): ByteArray {
  const tag = tagOf(format);
  const bits = 8 * sizeOf(format);
  const frameSize = channelCount * sizeOf(format);
  const isExtensible = channelCount > 2 || mask !== undefined || ambisonic === 'fuma';
  const common = [
    littleEndian(isExtensible ? EXTENSIBLE : tag, 2),
    littleEndian(channelCount, 2),
    littleEndian(sampleRate, 4),
    littleEndian(sampleRate * frameSize, 4),
    littleEndian(frameSize, 2),
    littleEndian(bits, 2),
  ];
  if (!isExtensible) return joined(tag === TAGS.pcm ? common : [...common, littleEndian(0, 2)]);
  return joined([
    ...common,
    littleEndian(22, 2),
    littleEndian(bits, 2),
    littleEndian(mask ?? 0, 4),
    littleEndian(tag, 4),
    ambisonic === 'fuma' ? B_FORMAT_GUID : PLAIN_GUID,
  ]);
}
