import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import { formatTime } from '../../core/quantities';
import type { AudioFile } from '../audio-file';
import { joined, type ByteArray } from '../bytes';
import { checkShape, damaged } from '../limits';
import { interleaved } from '../pcm/encode';
import { pcmFile, type Description } from '../pcm/file';
import { sizeOf, type SampleFormat } from '../pcm/formats';
import type { RecordingShape } from '../recording';
import type { Spool } from '../sink';
import type { Block, Codec } from './codec';

const BATCH_BYTES = 1 << 21;
/** Encoders pad by a packet or two. A length that would drop more samples than this is wrong. */
const LONGEST_PADDING = 8192;

export interface Decoding {
  readonly job: Job;
  readonly spool: Spool;
}

/** Times are in seconds, as a decoder's rate can be twice the container's. */
export interface Stream extends Omit<Description, 'sampleRate' | 'channelCount'> {
  readonly codec: Omit<Codec, 'decode'>;
  readonly blocks: AsyncIterable<Block>;
  /** The encoder's delay, which is dropped. */
  readonly delay?: number;
  /** What follows the delay, where the file says. The rest is the encoder's padding. */
  readonly duration?: number;
}

/** Returns the shape of all that was written, and the frames at which damage began. */
async function writeBlocks(
  blocks: AsyncIterable<Block>,
  format: SampleFormat,
  spool: Spool,
): Promise<{ shape: RecordingShape; damage: number[] }> {
  const damage: number[] = [];
  let shape: RecordingShape | undefined;
  let batch: ByteArray[] = [];
  let [batchSize, wasDamaged] = [0, false];
  for await (const { channels, sampleRate, isDamaged = false } of blocks) {
    const start = shape?.frameCount ?? 0;
    if (isDamaged && !wasDamaged) damage.push(start);
    wasDamaged = isDamaged;
    if (!channels[0]?.length) continue;
    if (shape && (sampleRate !== shape.sampleRate || channels.length !== shape.channelCount)) {
      const time = formatTime(start / shape.sampleRate);
      throw new InputError(`The rate or the channels change at ${time}. Split the file there.`);
    }
    shape = { sampleRate, channelCount: channels.length, frameCount: start + channels[0].length };
    checkShape(shape);
    const bytes = interleaved(channels, format);
    batch.push(bytes);
    batchSize += bytes.length;
    if (batchSize < BATCH_BYTES) continue;
    await spool.write(joined(batch));
    [batch, batchSize] = [[], 0];
  }
  if (!shape) throw damaged('none of its sound could be decoded');
  await spool.write(joined(batch));
  return { shape, damage };
}

/** Decodes a stream once into the spool, from where it is read like any PCM file. */
export async function spooledFile(stream: Stream, spool: Spool): Promise<AudioFile> {
  const { codec, blocks, delay = 0, duration = Infinity, ...description } = stream;
  const format = codec.sampleFormat ?? 'f32';
  const { shape, damage } = await writeBlocks(blocks, format, spool);
  const { sampleRate, channelCount, frameCount } = shape;

  const start = Math.round(delay * sampleRate);
  const statedEnd = start + Math.round(duration * sampleRate);
  const isPadded = statedEnd > start && frameCount - statedEnd <= LONGEST_PADDING;
  const end = isPadded ? Math.min(frameCount, statedEnd) : frameCount;
  const frameSize = channelCount * sizeOf(format);
  const bytes = spool.contents().slice(start * frameSize, end * frameSize);

  const warnings = [...(description.warnings ?? [])];
  if (damage.length > 0) {
    const places = damage.length === 1 ? 'at' : `in ${damage.length} places, first at`;
    const time = formatTime(Math.max(0, damage[0] - start) / sampleRate);
    warnings.push(`The file is damaged ${places} ${time}. The sound there is lost.`);
  }
  const layout = { ...codec.layout, ...description.layout };
  const file = pcmFile(
    { ...description, sampleRate, channelCount, layout, warnings },
    { bytes, format, bigEndian: false },
  );
  return { ...file, codec: codec.name, sampleFormat: codec.sampleFormat };
}
