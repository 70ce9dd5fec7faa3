import { createXXHash128 } from 'hash-wasm';
import { wholeSpan, type Recording, type RecordingShape } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { release } from '../core/memory';
import { range } from '../core/numbers';
import { blocksOf, type Span } from '../core/span';

/** Recordings of up to this many samples, counting all channels, are read whole. */
const MOST_SAMPLES = 1 << 24;
const WHOLE_BLOCK_LENGTH = 1 << 18;

/** Longer ones are read in evenly spread blocks, which hold this many samples in all. */
const SPREAD_SAMPLES = 1 << 23;
const SPREAD_BLOCKS = 256;

function isReadWhole({ frameCount, channelCount }: RecordingShape): boolean {
  return frameCount * channelCount <= MOST_SAMPLES;
}

function spreadBlocks({ frameCount, channelCount }: RecordingShape): Span[] {
  const length = Math.floor(SPREAD_SAMPLES / SPREAD_BLOCKS / channelCount);
  return range(SPREAD_BLOCKS).map((block) => {
    const startSample = Math.floor((block * (frameCount - length)) / (SPREAD_BLOCKS - 1));
    return { startSample, endSample: startSample + length };
  });
}

async function hashOf(recording: Recording, blocks: Iterable<Span>, job: Job): Promise<string> {
  const { sampleRate, channelCount, frameCount } = recording;
  const hash = (await createXXHash128()).update(`${sampleRate} ${channelCount} ${frameCount}`);
  for (const { startSample, endSample } of blocks) {
    checkpoint(job, startSample / frameCount);
    for (const channel of range(channelCount)) {
      const samples = await recording.read(channel, startSample, endSample - startSample);
      hash.update(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
      release(samples);
    }
  }
  return hash.digest('hex');
}

/**
 * 32 hex digits that depend on a recording's samples and not on its container. Projects store
 * them, so the recipe is part of their format.
 */
export function fingerprintOf(recording: Recording): Promise<string> {
  const whole = blocksOf(wholeSpan(recording), WHOLE_BLOCK_LENGTH);
  return hashOf(recording, isReadWhole(recording) ? whole : spreadBlocks(recording), {});
}

/** The same over every sample, where the fingerprint is not. It tells a long recording from its edits. */
export async function digestOf(recording: Recording, job: Job = {}): Promise<string | undefined> {
  if (isReadWhole(recording)) return undefined;
  return hashOf(recording, blocksOf(wholeSpan(recording), WHOLE_BLOCK_LENGTH), job);
}
