import { LimitError } from '../../core/errors';
import type { AudioFile } from '../audio-file';
import { readBytes, viewOf, type Bytes } from '../bytes';
import { surroundLayout } from '../codecs/channel-orders';
import { LOST, type Codec } from '../codecs/codec';
import { spooledFile, type Decoding } from '../codecs/spooled-file';
import { cutShort, damaged, MOST_CHUNKS } from '../limits';
import { pcmFile } from '../pcm/file';
import { collectTags, type TagEntry } from '../tags/tags';
import { parseComments, pictureEntry } from '../tags/vorbis-comments';
import { FrameReader } from './frame-reader';
import { decodeFrames } from './frames';
import { BLOCK_TYPES, layoutOfComments, markersOfCueSheet } from './metadata';
import { parseStreamInfo } from './stream-info';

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

export async function openFlac(bytes: Bytes, { job, spool }: Decoding): Promise<AudioFile> {
  const { blocks, frames } = await readBlocks(bytes);
  const bodyOf = (type: number): Promise<Uint8Array> =>
    readBytes(blocks.find((block) => block.type === type)?.body ?? new Blob());
  if (blocks[0].type !== BLOCK_TYPES.streamInfo) throw damaged('it has no stream header');
  const info = parseStreamInfo(await bodyOf(BLOCK_TYPES.streamInfo));
  const comments = parseComments(await bodyOf(BLOCK_TYPES.tags));
  const pictures: TagEntry[] = [];
  for (const { type, body } of blocks)
    if (type === BLOCK_TYPES.picture) pictures.push(pictureEntry(await readBytes(body)));
  const notKept = comments.length > 0 ? REWRITTEN : [...REWRITTEN, BLOCK_TYPES.tags];
  const warnings: string[] = [];
  const description = {
    container: 'FLAC',
    layout: layoutOfComments(comments) ?? surroundLayout(info.channelCount),
    markers: markersOfCueSheet(await bodyOf(BLOCK_TYPES.cueSheet)),
    metadata: { flacBlocks: blocks.filter(({ type }) => !notKept.includes(type)) },
    warnings,
    ...collectTags([...comments, ...pictures]),
  };
  if (frames.size === 0 && info.frameCount === 0) {
    const { sampleRate, channelCount, format } = info;
    const pcm = { bytes: frames, format, bigEndian: false };
    return { ...pcmFile({ ...description, sampleRate, channelCount }, pcm), codec: 'FLAC' };
  }
  const codec = { name: 'FLAC', sampleFormat: info.format };
  // The header's length has no checksum, so it is never a reason to drop frames that have.
  const file = await spooledFile(
    { ...description, codec, runs: decodeFrames(frames, info, job, warnings) },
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
      const { sampleRate, channelCount } = info;
      for await (const packet of packets) {
        const reader = new FrameReader(packet, info);
        const isRead = typeof reader.read(0) === 'object';
        yield isRead ? { bytes: reader.sound(), sampleRate, channelCount } : LOST;
      }
    },
  };
}
