// Structures of Apple's Core Audio that more than one container holds.
import type { ChannelLayout } from '../audio-file';
import { codeAt, viewOf } from '../bytes';

const BITMAP_TAG = 1;
/** By the upper half of an AudioChannelLayoutTag. Only layouts in WAV's own order have a mask. */
const LAYOUTS: Readonly<Record<number, ChannelLayout | undefined>> = {
  107: { ambisonic: 'fuma' },
  108: { mask: 0x33 },
  113: { mask: 0x7 },
  117: { mask: 0x37 },
  121: { mask: 0x3f },
  190: { ambisonic: 'ambix' },
  191: { ambisonic: 'acn-n3d' },
};

/** `body` is an AudioChannelLayout. */
export function layoutOfChannelChunk(body?: Uint8Array): ChannelLayout {
  if (!body || body.length < 8) return {};
  const tag = viewOf(body).getUint16(0);
  return tag === BITMAP_TAG ? { mask: viewOf(body).getUint32(4) } : (LAYOUTS[tag] ?? {});
}

/** The ALACSpecificConfig among `bytes`: in a box named `alac` of its own size, or else bare. */
export function alacConfigIn(bytes: Uint8Array): Uint8Array {
  for (let at = bytes.indexOf(36); at >= 0; at = bytes.indexOf(36, at + 1)) {
    if (codeAt(bytes, at + 1) === 'alac' && bytes[at + 5] === 0 && bytes[at + 14] >= 16) {
      return bytes.subarray(at + 9);
    }
  }
  return bytes;
}

/** The AudioSpecificConfig in an MPEG-4 stream descriptor, whose parts nest by tag and size. */
export function aacConfigIn(descriptor: Uint8Array): Uint8Array {
  let at = 0;
  for (const [tag, fieldsSize] of [
    [3, 3],
    [4, 13],
    [5, 0],
  ]) {
    if (descriptor[at++] !== tag) return descriptor;
    while (descriptor[at++] & 0x80);
    at += fieldsSize;
  }
  return descriptor.subarray(at);
}
