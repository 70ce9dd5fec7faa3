import type { Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import { joined } from '../bytes';
import { decodeInBatches } from './batches';
import { decodedOf, LOST, NOTHING, type Codec, type Decoded, type Packets } from './codec';
import { DECODER_DELAY, frameLengthOf, parseInfoFrame } from './info-frame';
import { mpegDecoder, task } from './mpeg.task';

/**
 * A frame may keep its bits in the frames before it: up to 9 in MPEG-1, and up to 255 of the tiny
 * ones that the later versions allow. Batches start a multiple of 8 frames apart, where the
 * synthesis filter sums in the same order as in one pass.
 */
const BATCHES = { mpeg1: { length: 1024, leadIn: 16 }, later: { length: 2048, leadIn: 264 } };

type Version = keyof typeof BATCHES;

/** Drops the delay and padding that a LAME header names. Sound that was appended later stays. */
async function* decodeGapless(
  frames: Packets,
  version: Version,
  job: Job,
): AsyncGenerator<Decoded> {
  let [start, end, paddingEnd] = [0, 0, 0];
  let hasInfo: boolean | undefined;
  async function* soundFrames(): Packets {
    for await (const frame of frames) {
      const info = hasInfo === undefined ? parseInfoFrame(frame) : undefined;
      hasInfo ??= info !== undefined;
      if (!info) yield frame;
      else if (info.frames > 0) {
        paddingEnd = info.frames * frameLengthOf(frame);
        start = info.delay + DECODER_DELAY;
        end = Math.min(paddingEnd, paddingEnd - info.padding + DECODER_DELAY);
      }
    }
  }
  const batching = { task, setup: undefined, ...BATCHES[version] };
  let [position, isFirst] = [0, true];
  for await (const run of decodeInBatches(soundFrames(), batching, job)) {
    if (isFirst && hasInfo) yield NOTHING;
    isFirst = false;
    const frameSize = 4 * run.channelCount;
    const length = run.bytes.length / frameSize || 0;
    const part = (from: number, to: number): Uint8Array =>
      run.bytes.subarray(...[from, to].map((at) => frameSize * clamp(at - position, 0, length)));
    const isWhole = position >= paddingEnd || (position >= start && position + length <= end);
    yield isWhole ? run : { ...run, bytes: joined([part(start, end), part(paddingEnd, Infinity)]) };
    position += length;
  }
}

/** As Burin 0.1 decoded. Past a damaged frame, this differs from batches in the last bit. */
export async function* decodeInOnePass(frames: Packets): AsyncGenerator<Decoded> {
  const decode = await mpegDecoder(true);
  for await (const frame of frames) {
    const sound = frame.length > 0 && decode(frame);
    yield sound
      ? { ...decodedOf(sound.channels, sound.sampleRate), isDamaged: sound.isDamaged }
      : LOST;
  }
}

export function mpegCodec(name: string, isMpeg1: boolean): Codec {
  return { name, decode: (frames, job) => decodeGapless(frames, isMpeg1 ? 'mpeg1' : 'later', job) };
}
