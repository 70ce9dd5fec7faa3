// The frames of a FLAC file can be found from anywhere, so its stretches are decoded side by side.
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { capacityOf, inOrder, poolOf } from '../../core/parallel';
import { readBytes, type Bytes } from '../bytes';
import { silence, type Decoded } from '../codecs/codec';
import { CUT_SHORT } from '../limits';
import { sizeOf } from '../pcm/formats';
import { LARGEST_FRAME, task, type DecodedStretch } from './decode.task';
import { isSync } from './frame-header';
import type { StreamInfo } from './stream-info';

const STRETCH_BYTES = 1 << 20;
/** Enough to finish any ordinary frame. */
const USUAL_OVERLAP = 1 << 16;
/** No frame holds more samples than this for each of its bytes. */
const MOST_SAMPLES_A_BYTE = 6554;

type Placed = DecodedStretch & { readonly offset: number };

async function* stretchesOf(coded: Bytes, info: StreamInfo, job: Job): AsyncGenerator<Placed> {
  const pool = poolOf(job);
  async function decode(offset: number, overlap: number): Promise<Placed & { size: number }> {
    job.signal?.throwIfAborted();
    const size = Math.min(STRETCH_BYTES - (offset % STRETCH_BYTES), coded.size - offset);
    const bytes = await readBytes(coded, offset, size + overlap);
    const endsFile = offset + bytes.length === coded.size;
    return { ...(await pool.run(task, { bytes, size, endsFile, info })), offset, size };
  }
  const stretches = inOrder(range(Math.ceil(coded.size / STRETCH_BYTES)), capacityOf(pool), (n) =>
    decode(n * STRETCH_BYTES, USUAL_OVERLAP),
  );
  for await (let stretch of stretches) {
    for (;;) {
      checkpoint(job, stretch.offset / coded.size);
      yield stretch;
      if (stretch.stoppedAt >= stretch.size) break;
      stretch = await decode(stretch.offset + stretch.stoppedAt, LARGEST_FRAME);
    }
  }
}

/** Frames carry their place in time, so silence of the right length stands in for damaged ones. */
export async function* decodeFrames(
  coded: Bytes,
  info: StreamInfo,
  job: Job,
  warnings: string[],
): AsyncGenerator<Decoded> {
  const { sampleRate, channelCount } = info;
  const frameSize = channelCount * sizeOf(info.format);
  let [goodEnd, nextSample, frameLength] = [0, 0, 0];
  for await (const { frames, sound, offset } of stretchesOf(coded, info, job)) {
    let at = 0;
    for (const { start, end, number, countsSamples, length } of frames) {
      const bytes = sound.subarray(at, (at += length * frameSize));
      const skipped = offset + start - goodEnd;
      // What only looks like a frame, inside the last one of the stretch before.
      if (skipped < 0) continue;
      frameLength ||= length;
      const firstSample = countsSamples ? number : number * frameLength;
      if (offset + start > 0 && firstSample !== nextSample) {
        const lost = Math.min(firstSample - nextSample, skipped * MOST_SAMPLES_A_BYTE);
        for (const part of silence(info, info.format, lost)) yield { ...part, isDamaged: true };
      }
      yield { bytes, sampleRate, channelCount };
      nextSample = firstSample + length;
      goodEnd = offset + end;
    }
  }
  if (info.frameCount === 0 && isSync(await readBytes(coded, goodEnd, 2), 0))
    warnings.push(CUT_SHORT);
}
