import { createMD5 } from 'hash-wasm';
import { LimitError } from '../../core/errors';
import type { Job } from '../../core/job';
import { runEach } from '../../core/parallel';
import { bigEndian, bytesOfCode, joined, readBytes, type ByteArray } from '../bytes';
import type { Output } from '../output';
import { sizeOf } from '../pcm/formats';
import { shapeOf } from '../recording';
import type { Sink } from '../sink';
import { entriesOf, tagNamed, type TagEntry } from '../tags/tags';
import { commentsBody, parseComments, pictureBlock, pictureEntry } from '../tags/vorbis-comments';
import { FRAME_LENGTH, task, type FramesToEncode } from './encode.task';
import { BLOCK_TYPES, MASK_TAG } from './metadata';
import { streamInfoBody } from './stream-info';

/** Room for a tagger to work in without rewriting the file. */
const PADDING_SIZE = 4096;
const LAST_BLOCK = 0x80;

function metadataBlock(type: number, body: Uint8Array): ByteArray {
  if (body.length >= 2 ** 24) throw new LimitError('FLAC holds up to 16 MB of tags. Shorten them.');
  return joined([Uint8Array.of(type), bigEndian(body.length, 3), body]);
}

/** The source's own comments stay as they are spelled, but for those that were changed. */
function commentsOf(own: readonly TagEntry[], { tags, source, layout }: Output): TagEntry[] {
  const kept = own.filter(([key, value]) => {
    const name = tagNamed(key);
    if (typeof value !== 'string' || key.toUpperCase() === MASK_TAG) return false;
    return !name || tags[name] === source?.tags[name];
  });
  const said = new Set(kept.map(([key]) => tagNamed(key)));
  const added = entriesOf(tags, 'vorbis').filter(([key]) => !said.has(tagNamed(key)));
  const mask = layout.mask?.toString(16).padStart(4, '0');
  return [...kept, ...added, ...(mask ? [[MASK_TAG, `0x${mask}`] as const] : [])];
}

async function writeMetadata(output: Output, sink: Sink): Promise<void> {
  const { metadata, tags, source, keepsTags, layout } = output;
  const { flacBlocks = [], moved } = metadata;
  const oldCover = source?.tags.cover;
  let [hasComments, hasCover] = [false, false];
  for (const { type, body } of flacBlocks) {
    let bytes = await readBytes(body);
    if (type === BLOCK_TYPES.cueSheet && moved) continue;
    if (type === BLOCK_TYPES.picture && (pictureEntry(bytes)[1] as Blob)?.size === oldCover?.size) {
      if (tags.cover !== oldCover) continue;
      hasCover = true;
    }
    if (type === BLOCK_TYPES.tags) {
      hasComments = true;
      if (!keepsTags || layout.mask !== source?.layout.mask)
        bytes = commentsBody(commentsOf(parseComments(bytes), output));
    }
    await sink.write(metadataBlock(type, bytes));
  }
  if (!hasComments)
    await sink.write(metadataBlock(BLOCK_TYPES.tags, commentsBody(commentsOf([], output))));
  if (tags.cover && !hasCover)
    await sink.write(metadataBlock(BLOCK_TYPES.picture, await pictureBlock(tags.cover)));
  await sink.write(metadataBlock(LAST_BLOCK | BLOCK_TYPES.padding, new Uint8Array(PADDING_SIZE)));
}

/** It ends by seeking back, to put the samples' MD5 sum into the header. */
export async function write(output: Output, sink: Sink, job: Job): Promise<void> {
  const { format, channelCount } = output;
  const info = { ...shapeOf(output), format, bits: 8 * sizeOf(format) };
  const headWith = (sum: Uint8Array): ByteArray =>
    joined([
      bytesOfCode('fLaC'),
      metadataBlock(BLOCK_TYPES.streamInfo, streamInfoBody(info, FRAME_LENGTH, sum)),
    ]);
  await sink.write(headWith(new Uint8Array(16)));
  await writeMetadata(output, sink);

  const md5 = await createMD5();
  async function* orders(): AsyncGenerator<FramesToEncode> {
    let firstFrame = 0;
    for await (const pcm of output.pcm) {
      md5.update(pcm);
      yield { pcm, firstFrame, info };
      firstFrame += pcm.length / (FRAME_LENGTH * channelCount * sizeOf(format));
    }
  }
  for await (const frames of runEach(task, orders(), job)) await sink.write(frames);
  await sink.seek(0);
  await sink.write(headWith(md5.digest('binary')));
}
