import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import { formatTime } from '../../core/quantities';
import type { AudioFile } from '../audio-file';
import { joined, type ByteArray } from '../bytes';
import { checkShape, damaged } from '../limits';
import { interleaved } from '../pcm/encode';
import { pcmFile, type Description } from '../pcm/file';
import { sizeOf } from '../pcm/formats';
import type { Spool } from '../sink';
import type { Block, Codec } from './codec';

const BATCH_BYTES = 1 << 21;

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
  /** What follows the delay, where the file says. More is padding, and less was cut short. */
  readonly duration?: number;
}

function damageWarning(times: readonly number[]): string[] {
  if (times.length === 0) return [];
  const places = times.length === 1 ? 'at' : `in ${times.length} places, first at`;
  return [`The file is damaged ${places} ${formatTime(times[0])}. The sound there is lost.`];
}

/** Decodes a stream once into the spool, from where it is read like any PCM file. */
export async function spooledFile(stream: Stream, spool: Spool): Promise<AudioFile> {
  const { codec, blocks, delay = 0, duration, ...description } = stream;
  const format = codec.sampleFormat ?? 'f32';
  const damageTimes: number[] = [];
  let shape: Pick<AudioFile, 'sampleRate' | 'channelCount'> | undefined;
  let [decoded, batchSize, wasDamaged] = [0, 0, false];
  let batch: ByteArray[] = [];

  for await (const { channels, sampleRate, isDamaged = false } of blocks) {
    if (isDamaged && !wasDamaged) damageTimes.push(Math.max(0, decoded / sampleRate - delay));
    wasDamaged = isDamaged;
    if (!channels[0]?.length) continue;
    shape ??= { sampleRate, channelCount: channels.length };
    if (sampleRate !== shape.sampleRate || channels.length !== shape.channelCount) {
      const time = formatTime(decoded / shape.sampleRate);
      throw new InputError(`The rate or the channels change at ${time}. Split the file there.`);
    }
    const start = Math.round(delay * sampleRate) - decoded;
    const end = start + Math.round((duration ?? Infinity) * sampleRate);
    decoded += channels[0].length;
    checkShape({ ...shape, frameCount: decoded });
    const kept = channels.map((samples) => samples.subarray(Math.max(0, start), Math.max(0, end)));
    batch.push(interleaved(kept, format));
    batchSize += batch[batch.length - 1].length;
    if (batchSize < BATCH_BYTES) continue;
    await spool.write(joined(batch));
    [batch, batchSize] = [[], 0];
  }
  if (!shape) throw damaged('none of its sound could be decoded');
  await spool.write(joined(batch));

  const promisedFrames = Math.round((duration ?? 0) * shape.sampleRate);
  const warnings = [...(description.warnings ?? []), ...damageWarning(damageTimes)];
  const file = pcmFile(
    { ...description, ...shape, layout: { ...codec.layout, ...description.layout }, warnings },
    { bytes: spool.contents(), format, bigEndian: false },
    promisedFrames * shape.channelCount * sizeOf(format),
  );
  return { ...file, codec: codec.name, sampleFormat: codec.sampleFormat };
}
