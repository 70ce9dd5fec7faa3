import { createXXHash128 } from 'hash-wasm';
import { wholeSpan, type Recording } from '../audio/recording';
import { range } from '../core/numbers';
import { blocksOf, type Span } from '../core/span';

/** Recordings of up to this many samples, counting all channels, are read whole. */
const MOST_SAMPLES = 1 << 24;
const WHOLE_BLOCK_LENGTH = 1 << 18;

/** Longer ones are read in evenly spread blocks, which hold this many samples in all. */
const SPREAD_SAMPLES = 1 << 23;
const SPREAD_BLOCKS = 256;

function blocksToRead(recording: Recording): Iterable<Span> {
  const { frameCount, channelCount } = recording;
  if (frameCount * channelCount <= MOST_SAMPLES) {
    return blocksOf(wholeSpan(recording), WHOLE_BLOCK_LENGTH);
  }
  const length = Math.floor(SPREAD_SAMPLES / SPREAD_BLOCKS / channelCount);
  return range(SPREAD_BLOCKS).map((block) => {
    const startSample = Math.floor((block * (frameCount - length)) / (SPREAD_BLOCKS - 1));
    return { startSample, endSample: startSample + length };
  });
}

/**
 * 32 hex digits that depend on a recording's samples and not on its container. Projects store
 * them, so the recipe is part of their format.
 */
export async function fingerprintOf(recording: Recording): Promise<string> {
  const { sampleRate, channelCount, frameCount } = recording;
  const hash = (await createXXHash128()).update(`${sampleRate} ${channelCount} ${frameCount}`);
  for (const { startSample, endSample } of blocksToRead(recording)) {
    for (const channel of range(channelCount)) {
      const samples = await recording.read(channel, startSample, endSample - startSample);
      hash.update(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
    }
  }
  return hash.digest('hex');
}
