// MP3 and ADTS files have no container: they are frames whose headers give their sizes.
import type { Job } from '../../core/job';
import type { AudioFile } from '../audio-file';
import { readBytes, type Bytes } from '../bytes';
import type { Packets } from '../codecs/codec';
import { isMpeg1, parseInfoFrame } from '../codecs/info-frame';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { CUT_SHORT, damaged } from '../limits';
import type { Description } from '../pcm/file';
import { id3Size } from '../tags/id3';
import { ByteWindow } from './byte-window';

/** Room for three of the largest frames. */
const LOOK_AHEAD = 1 << 15;
const RATES = [44100, 48000, 32000];
/** In kbit/s, for layers I, II and III of MPEG-1 and then of the later versions. */
const BIT_RATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

/** 1 to 3, or 4 for ADTS. */
function layerAt(bytes: Uint8Array, at: number): number {
  return 4 - ((bytes[at + 1] >> 1) & 3);
}

/** Zero if no frame starts there. */
export function frameSize(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== 0xff || bytes[at + 1] < 0xe0 || at + 6 > bytes.length) return 0;
  const layer = layerAt(bytes, at);
  if (layer === 4) {
    const size = ((bytes[at + 3] & 3) << 11) | (bytes[at + 4] << 3) | (bytes[at + 5] >> 5);
    return bytes[at + 1] >= 0xf0 && size > 7 ? size : 0;
  }
  const divisor = [4, NaN, 2, 1][(bytes[at + 1] >> 3) & 3];
  const sampleRate = RATES[(bytes[at + 2] >> 2) & 3] / divisor;
  const bitRate = 1000 * BIT_RATES[layer - 1 + (divisor > 1 ? 3 : 0)][(bytes[at + 2] >> 4) - 1];
  const length = layer === 1 ? 384 : layer === 3 && divisor > 1 ? 576 : 1152;
  const slotSize = layer === 1 ? 4 : 1;
  const slots = Math.floor((length * bitRate) / (8 * slotSize * sampleRate));
  return slotSize * (slots + ((bytes[at + 2] >> 1) & 1)) || 0;
}

/** Where three like frames follow one another, or fewer end the file. -1 if nowhere. */
export function findFrames(bytes: Uint8Array): number {
  const kindAt = (at: number): number => (bytes[at + 1] << 8) | (bytes[at + 2] & 0x0c);
  for (let start = bytes.indexOf(0xff); start >= 0; start = bytes.indexOf(0xff, start + 1)) {
    let [at, count] = [start, 0];
    while (count < 3 && kindAt(at) === kindAt(start) && frameSize(bytes, at) > 0) {
      at += frameSize(bytes, at);
      count++;
    }
    if (count === 3 || (count === 2 && at === bytes.length)) return start;
  }
  return -1;
}

/** Whole frames only. An empty one marks where other bytes lay between two of them. */
async function* framesOf(bytes: Bytes, job: Job, warnings: string[]): Packets {
  const window = new ByteWindow(bytes, job);
  let isLost = false;
  for (let position = 0; position < bytes.size;) {
    const ahead = (await window.from(position, 2 * LOOK_AHEAD)).subarray(0, 2 * LOOK_AHEAD);
    const size = frameSize(ahead, 0);
    if (size > ahead.length && !isLost) return void warnings.push(CUT_SHORT);
    if (!isLost && (size || id3Size(ahead))) {
      if (size) yield ahead.subarray(0, size);
      position += size || id3Size(ahead);
      continue;
    }
    const found = findFrames(ahead);
    isLost = found < 0;
    position += isLost ? LOOK_AHEAD : found;
    if (!isLost) yield new Uint8Array();
  }
}

/** `outer` is given where the frames lie inside another file. */
export async function openMpegFrames(
  bytes: Bytes,
  { job, spool }: Decoding,
  outer: Partial<Description> = {},
): Promise<AudioFile> {
  const head = await readBytes(bytes, 0, 2 * LOOK_AHEAD);
  const start = findFrames(head);
  if (start < 0) throw damaged('it holds no MPEG frames');
  const layer = layerAt(head, start);
  const codec =
    layer === 4
      ? (await import('../codecs/aac')).ADTS_CODEC
      : (await import('../codecs/mpeg')).mpegCodec(`MP${layer}`, isMpeg1(head.subarray(start)));
  const warnings = [...(outer.warnings ?? [])];
  async function* counted(): Packets {
    let missing = parseInfoFrame(head.subarray(start))?.frames ?? 0;
    for await (const frame of framesOf(bytes.slice(start), job, warnings)) {
      missing--;
      yield frame;
    }
    if (missing > 0 && !warnings.includes(CUT_SHORT)) warnings.push(CUT_SHORT);
  }
  const stream = { container: codec.name, ...outer, codec, warnings };
  const file = await spooledFile({ ...stream, runs: codec.decode(counted(), job) }, spool);
  if (layer === 4 || file.warnings.length === warnings.length) return file;
  const { decodeInOnePass } = await import('../codecs/mpeg');
  const runs = decodeInOnePass(framesOf(bytes.slice(start), { signal: job.signal }, []));
  return { ...file, earlierReading: await spooledFile({ ...stream, runs }, spool) };
}
