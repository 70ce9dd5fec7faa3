import { createMD5 } from 'hash-wasm';
import { LimitError } from '../../core/errors';
import { blocksOf } from '../../core/span';
import { bigEndian, bytesOfCode, joined, readBytes, type ByteArray } from '../bytes';
import type { Output } from '../output';
import { interleaved } from '../pcm/encode';
import { sizeOf } from '../pcm/formats';
import type { Sink } from '../sink';
import { encodeFrame } from './encode-frame';
import { BLOCK_TYPES, tagsBody } from './metadata';
import { streamInfoBody } from './stream-info';

/** It divides the length of the output's blocks, so only the last frame is short. */
const FRAME_LENGTH = 4096;
const MOST_CHANNELS = 8;
const HIGHEST_RATE = 2 ** 20 - 1;
/** Room for a tagger to work in without rewriting the file. */
const PADDING_SIZE = 4096;
const LAST_BLOCK = 0x80;

function blockOf(type: number, body: Uint8Array): ByteArray {
  return joined([Uint8Array.of(type), bigEndian(body.length, 3), body]);
}

function checkFits({ channelCount, sampleRate }: Output): void {
  if (channelCount > MOST_CHANNELS) {
    throw new LimitError(
      `FLAC holds at most ${MOST_CHANNELS} channels, not ${channelCount}. Write WAV.`,
    );
  }
  if (sampleRate > HIGHEST_RATE) {
    throw new LimitError(
      `FLAC holds rates up to ${HIGHEST_RATE} Hz, not ${sampleRate} Hz. Write WAV.`,
    );
  }
}

async function writeMetadata({ metadata, layout }: Output, sink: Sink): Promise<void> {
  const kept = metadata.flacBlocks ?? [];
  if (!kept.some(({ type }) => type === BLOCK_TYPES.tags)) {
    await sink.write(blockOf(BLOCK_TYPES.tags, tagsBody(layout)));
  }
  for (const { type, body } of kept) await sink.write(blockOf(type, await readBytes(body)));
  await sink.write(blockOf(LAST_BLOCK | BLOCK_TYPES.padding, new Uint8Array(PADDING_SIZE)));
}

/** It ends by seeking back, to put the samples' MD5 sum into the header. */
export async function writeFlac(output: Output, sink: Sink): Promise<void> {
  checkFits(output);
  const info = { ...output, bits: 8 * sizeOf(output.format) };
  const headWith = (sum: Uint8Array): ByteArray =>
    joined([
      bytesOfCode('fLaC'),
      blockOf(BLOCK_TYPES.streamInfo, streamInfoBody(info, FRAME_LENGTH, sum)),
    ]);
  await sink.write(headWith(new Uint8Array(16)));
  await writeMetadata(output, sink);

  const md5 = await createMD5();
  const fullScale = 2 ** (info.bits - 1);
  let frameNumber = 0;
  for await (const block of output.blocks) {
    md5.update(interleaved(block, output.format));
    for (const samples of block) for (let n = 0; n < samples.length; n++) samples[n] *= fullScale;
    const spans = [...blocksOf({ startSample: 0, endSample: block[0].length }, FRAME_LENGTH)];
    const frames = spans.map(({ startSample, endSample }) => {
      const channels = block.map((samples) => samples.subarray(startSample, endSample));
      return encodeFrame(channels, frameNumber++, info);
    });
    await sink.write(joined(frames));
  }
  await sink.seek(0);
  await sink.write(headWith(md5.digest('binary')));
}
