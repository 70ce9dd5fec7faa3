// The silent first frame in which Xing and LAME note an MP3 file's length, delay and padding.
import { bigEndian, bytesOfCode, codeAt, joined, viewOf, type ByteArray } from '../bytes';

/** What every layer III decoder adds to the encoder's delay. */
export const DECODER_DELAY = 529;
/** The sizes of the optional fields, by their flags: frames, bytes, a seek table, and quality. */
const FIELD_SIZES = [4, 4, 100, 4];
const LAME_TAG = { method: 9, delay: 21, fileSize: 28, checksum: 34 };

const CONSTANT_BITRATE = 1;

export interface InfoFrame {
  /** How many frames follow. Zero where it does not say. */
  readonly frames: number;
  readonly delay: number;
  readonly padding: number;
}

export function isMpeg1(frame: Uint8Array): boolean {
  return (frame[1] & 8) !== 0;
}

export function isMono(frame: Uint8Array): boolean {
  return frame[3] >> 6 === 3;
}

/** Of a layer III frame, in samples. */
export function frameLengthOf(frame: Uint8Array): number {
  return isMpeg1(frame) ? 1152 : 576;
}

/** The note lies after the header and the side information. */
function noteStartOf(frame: Uint8Array): number {
  return 4 + (isMpeg1(frame) ? [32, 17] : [17, 9])[Number(isMono(frame))];
}

export function parseInfoFrame(frame: Uint8Array): InfoFrame | undefined {
  const start = noteStartOf(frame);
  if (!/Xing|Info/.test(codeAt(frame, start)) || frame.length < start + 12) return undefined;
  const [view, flags] = [viewOf(frame), frame[start + 7]];
  const tag = FIELD_SIZES.reduce((at, size, bit) => at + size * ((flags >> bit) & 1), start + 8);
  const hasTag = frame[tag] > 0 && tag + LAME_TAG.delay + 3 <= frame.length;
  const both = hasTag ? view.getUint32(tag + LAME_TAG.delay - 1) : 0;
  return {
    frames: flags & 1 ? view.getUint32(start + 8) : 0,
    delay: (both >> 12) & 0xfff,
    padding: both & 0xfff,
  };
}

/** CRC-16/ARC, which unlike those of FLAC and Ogg takes the lowest bit first. */
function lameChecksum(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}

/** Writes the note into an empty frame, for `soundSize` bytes of frames at a constant bit rate. */
export function infoFrameBytes(blank: ByteArray, info: InfoFrame, soundSize: number): ByteArray {
  const size = bigEndian(blank.length + soundSize, 4);
  const seekTable = Uint8Array.from({ length: 100 }, (_, percent) => 2.56 * percent);
  const fields = [bigEndian(info.frames, 4), size, seekTable, bigEndian(0, 4)];
  const xing = joined([bytesOfCode('Info'), bigEndian(0b1111, 4), ...fields]);
  const frame = blank.slice();
  const tag = noteStartOf(frame) + xing.length;
  frame.set(xing, noteStartOf(frame));
  frame.set(bytesOfCode('LAME3.100'), tag);
  frame[tag + LAME_TAG.method] = CONSTANT_BITRATE;
  frame.set(bigEndian((info.delay << 12) | info.padding, 3), tag + LAME_TAG.delay);
  frame.set(size, tag + LAME_TAG.fileSize);
  const end = tag + LAME_TAG.checksum;
  frame.set(bigEndian(lameChecksum(frame.subarray(0, end)), 2), end);
  return frame;
}
