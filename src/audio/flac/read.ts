import { LimitError } from '../../core/errors';
import type { Job } from '../../core/job';
import type { AudioFile } from '../audio-file';
import { readBytes, viewOf, type Bytes } from '../bytes';
import { surroundLayout } from '../codecs/channel-orders';
import { silence, type Block, type Codec } from '../codecs/codec';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { ByteWindow } from '../containers/byte-window';
import { CUT_SHORT, cutShort, damaged, MOST_CHUNKS } from '../limits';
import { pcmFile } from '../pcm/file';
import { decodeFrame } from './decode-frame';
import { isSync } from './frame-header';
import { BLOCK_TYPES, layoutOfTags, markersOfCueSheet, tagsOf } from './metadata';
import { parseStreamInfo, type StreamInfo } from './stream-info';

/** 65,535 samples of 8 channels at 32 bits, and half as much again. */
const LARGEST_FRAME = 3 << 20;
/** No frame holds more samples than this for each of its bytes. */
const MOST_SAMPLES_A_BYTE = 6554;
const REWRITTEN = [BLOCK_TYPES.streamInfo, BLOCK_TYPES.padding, BLOCK_TYPES.seekTable];

async function readBlocks(
  bytes: Bytes,
): Promise<{ blocks: { type: number; body: Bytes }[]; frames: Bytes }> {
  const blocks = [];
  for (let position = 4; blocks.length < MOST_CHUNKS;) {
    const header = await readBytes(bytes, position, 4);
    if (header.length < 4) throw damaged('it ends before its samples begin');
    const end = position + 4 + (viewOf(header).getUint32(0) & 0xffffff);
    blocks.push({ type: header[0] & 0x7f, body: bytes.slice(position + 4, end) });
    if (header[0] & 0x80) return { blocks, frames: bytes.slice(end) };
    position = end;
  }
  throw new LimitError(`The file has more than ${MOST_CHUNKS} metadata blocks. Export it again.`);
}

function nextSync(bytes: Uint8Array): number {
  let at = 1;
  while (at < bytes.length - 1 && !isSync(bytes, at)) at++;
  return at;
}

/** Frames carry their place in time, so silence of the right length stands in for damaged ones. */
async function* decodeFrames(
  frames: Bytes,
  info: StreamInfo,
  job: Job,
  warnings: string[],
): AsyncGenerator<Block> {
  const { sampleRate, channelCount } = info;
  const window = new ByteWindow(frames, job);
  let [position, goodEnd, nextSample, frameLength] = [0, 0, 0, 0];
  while (position < frames.size) {
    const bytes = await window.from(position, LARGEST_FRAME);
    const frame = decodeFrame(bytes, info);
    if (!frame) {
      position += nextSync(bytes);
      continue;
    }
    const { number, countsSamples, length } = frame.header;
    frameLength ||= length;
    const firstSample = countsSamples ? number : number * frameLength;
    if (position > 0 && firstSample !== nextSample) {
      let lost = Math.min(firstSample - nextSample, (position - goodEnd) * MOST_SAMPLES_A_BYTE);
      do {
        const channels = silence(channelCount, Math.max(0, Math.min(lost, 65536)));
        yield { channels, sampleRate, isDamaged: true };
      } while ((lost -= 65536) > 0);
    }
    yield { channels: frame.channels, sampleRate };
    nextSample = firstSample + length;
    goodEnd = position += frame.size;
  }
  if (info.frameCount === 0 && isSync(await readBytes(frames, goodEnd, 2), 0))
    warnings.push(CUT_SHORT);
}

export async function openFlac(bytes: Bytes, { job, spool }: Decoding): Promise<AudioFile> {
  const { blocks, frames } = await readBlocks(bytes);
  const bodyOf = (type: number): Promise<Uint8Array> =>
    readBytes(blocks.find((block) => block.type === type)?.body ?? new Blob());
  if (blocks[0].type !== BLOCK_TYPES.streamInfo) throw damaged('it has no stream header');
  const info = parseStreamInfo(await bodyOf(BLOCK_TYPES.streamInfo));
  const tags = tagsOf(await bodyOf(BLOCK_TYPES.tags));
  const notKept = tags.length > 0 ? REWRITTEN : [...REWRITTEN, BLOCK_TYPES.tags];
  const warnings: string[] = [];
  const description = {
    container: 'FLAC',
    layout: layoutOfTags(tags) ?? surroundLayout(info.channelCount),
    markers: markersOfCueSheet(await bodyOf(BLOCK_TYPES.cueSheet)),
    metadata: { flacBlocks: blocks.filter(({ type }) => !notKept.includes(type)) },
    warnings,
  };
  if (frames.size === 0 && info.frameCount === 0) {
    const { sampleRate, channelCount, format } = info;
    const pcm = { bytes: frames, format, bigEndian: false };
    return { ...pcmFile({ ...description, sampleRate, channelCount }, pcm), codec: 'FLAC' };
  }
  const codec = { name: 'FLAC', sampleFormat: info.format };
  // The header's length has no checksum, so it is never a reason to drop frames that have.
  const file = await spooledFile(
    { ...description, codec, blocks: decodeFrames(frames, info, job, warnings) },
    spool,
  );
  if (file.frameCount >= info.frameCount) return file;
  return { ...file, warnings: [...file.warnings, cutShort(file.frameCount, info.frameCount)] };
}

/** FLAC inside MP4 or Matroska, where `header` is what a native file would start with. */
export function flacCodec(header: Uint8Array): Codec {
  const info = parseStreamInfo(header.subarray(8));
  return {
    name: 'FLAC',
    sampleFormat: info.format,
    layout: surroundLayout(info.channelCount),
    async *decode(packets) {
      for await (const packet of packets) {
        const frame = decodeFrame(packet, info);
        yield { channels: frame?.channels ?? [], sampleRate: info.sampleRate, isDamaged: !frame };
      }
    },
  };
}
