import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import { formatTime } from '../../core/quantities';
import type { Span } from '../../core/span';
import type { AudioFile } from '../audio-file';
import { concatenated, piecesOf, type ByteArray, type Bytes } from '../bytes';
import { checkShape, damaged } from '../limits';
import { pcmFile, type Description } from '../pcm/file';
import { sizeOf, type SampleFormat } from '../pcm/formats';
import { spooled, type Spool } from '../sink';
import type { Codec, Decoded, StreamShape } from './codec';

/** Encoders pad by a packet or two. A length that would drop more samples than this is wrong. */
const LONGEST_PADDING = 8192;

export interface Decoding {
  readonly job: Job;
  readonly spool: Spool;
  readonly track?: number;
}

/** Times are in seconds, as a decoder's rate can be twice the container's. */
export interface Stream extends Omit<Description, 'sampleRate' | 'channelCount'> {
  readonly codec: Omit<Codec, 'decode'>;
  readonly runs: AsyncIterable<Decoded>;
  /** The encoder's delay, which is dropped. */
  readonly delay?: number;
  /** What follows the delay, where the file says. The rest is the encoder's padding. */
  readonly duration?: number;
  /** For a container with timestamps: the sound as it is to be heard, if it is not just `kept`. */
  retimed?(
    whole: AudioFile,
    kept: (frameCount: number) => Span,
  ): { bytes: Bytes; notes: string[] } | undefined;
}

/** Interleaved samples. */
export interface Stretch {
  readonly bytes: Bytes;
  readonly channelCount: number;
}

/** Whether one can follow the other in a recording. Mono can lie between stereo, on both sides. */
export function canFollow(a: StreamShape, b: StreamShape): boolean {
  const [first, second] = [a, b].map(({ channelCount }) => Math.max(2, channelCount));
  return a.sampleRate === b.sampleRate && first === second;
}

async function* doubled(mono: Bytes, size: number): AsyncGenerator<ByteArray> {
  for await (const piece of piecesOf(mono, size << 17)) {
    const both = new Uint8Array(2 * piece.length);
    for (let at = 0; at < piece.length; at += size)
      for (let n = 0; n < size; n++) both[2 * at + n] = both[2 * at + size + n] = piece[at + n];
    yield both;
  }
}

/** Stretches that can follow one another, end to end. */
export async function joinedStretches(
  stretches: readonly Stretch[],
  format: SampleFormat,
  spool: Spool,
): Promise<Stretch> {
  const channelCount = stretches.reduce((most, one) => Math.max(most, one.channelCount), 0);
  const parts = [];
  for (const { bytes, channelCount: own } of stretches)
    parts.push(own < channelCount ? await spooled(spool, doubled(bytes, sizeOf(format))) : bytes);
  return { bytes: concatenated(parts), channelCount };
}

/** Returns all that was decoded, and the frames at which damage began. */
async function spoolRuns(
  runs: AsyncIterable<Decoded>,
  format: SampleFormat,
  spool: Spool,
): Promise<Stretch & { sampleRate: number; damage: number[] }> {
  const damage: number[] = [];
  const changes: (StreamShape & { at: number })[] = [];
  async function* pieces(): AsyncGenerator<ByteArray> {
    let [at, frameCount, wasDamaged] = [0, 0, false];
    for await (const run of runs) {
      const { bytes, sampleRate, channelCount, isDamaged = false } = run;
      if (isDamaged && !wasDamaged) damage.push(frameCount);
      wasDamaged = isDamaged;
      if (bytes.length === 0) continue;
      const last = changes.at(-1);
      if (last && !canFollow(last, run)) {
        const time = formatTime(frameCount / last.sampleRate);
        throw new InputError(`The rate or the channels change at ${time}. Split the file there.`);
      }
      if (last?.channelCount !== channelCount) changes.push({ sampleRate, channelCount, at });
      at += bytes.length;
      frameCount += bytes.length / sizeOf(format) / channelCount;
      checkShape({ sampleRate, channelCount, frameCount });
      yield bytes;
    }
  }
  const all = await spooled(spool, pieces());
  if (changes.length === 0) throw damaged('none of its sound could be decoded');
  const stretches = changes.map(({ at, channelCount }, n) => ({
    bytes: all.slice(at, changes[n + 1]?.at ?? all.size),
    channelCount,
  }));
  return {
    ...(await joinedStretches(stretches, format, spool)),
    sampleRate: changes[0].sampleRate,
    damage,
  };
}

/** Decodes a stream once into the spool, from where it is read like any PCM file. */
export async function spooledFile(stream: Stream, spool: Spool): Promise<AudioFile> {
  const { codec, runs, delay = 0, duration = Infinity, retimed, ...description } = stream;
  const format = codec.sampleFormat ?? 'f32';
  const { bytes, sampleRate, channelCount, damage } = await spoolRuns(runs, format, spool);

  const startSample = Math.round(delay * sampleRate);
  function kept(frameCount: number): Span {
    const statedEnd = startSample + Math.round(duration * sampleRate);
    const isPadded = statedEnd > startSample && frameCount - statedEnd <= LONGEST_PADDING;
    return { startSample, endSample: isPadded ? Math.min(frameCount, statedEnd) : frameCount };
  }

  const warnings = [...(description.warnings ?? [])];
  if (damage.length > 0) {
    const places = damage.length === 1 ? 'at' : `in ${damage.length} places, first at`;
    const time = formatTime(Math.max(0, damage[0] - startSample) / sampleRate);
    warnings.push(`The file is damaged ${places} ${time}. The sound there is lost.`);
  }
  const layout = { ...codec.layout, ...description.layout };
  const fileOf = (sound: Bytes, notes: readonly string[] = []): AudioFile => ({
    ...pcmFile(
      { ...description, sampleRate, channelCount, layout, warnings: [...warnings, ...notes] },
      { bytes: sound, format, bigEndian: false },
    ),
    codec: codec.name,
    sampleFormat: codec.sampleFormat,
  });

  const whole = fileOf(bytes);
  const frameSize = channelCount * sizeOf(format);
  const plain = fileOf(
    bytes.slice(startSample * frameSize, kept(whole.frameCount).endSample * frameSize),
  );
  const timed = retimed?.(whole, kept);
  return timed ? { ...fileOf(timed.bytes, timed.notes), earlierReading: plain } : plain;
}
