// MP4, QuickTime, Matroska, WebM and Ogg, taken apart by Mediabunny.
import {
  CustomSource,
  EncodedPacketSink,
  Input,
  Logging,
  LogLevel,
  MATROSKA,
  MP4,
  OGG,
  QTFF,
  WEBM,
  type InputAudioTrack,
} from 'mediabunny';
import { BurinError, InputError, messageOf } from '../../core/errors';
import { checkpoint, stepOf, type Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import type { AudioFile } from '../audio-file';
import { readBytes, type Bytes } from '../bytes';
import type { Packets } from '../codecs/codec';
import { spooledFile, type Decoding, type Stream } from '../codecs/spooled-file';
import { CUT_SHORT, damaged } from '../limits';
import { checkOggPages, type OggPages } from './ogg';
import { codecHeaderOf, codecOfTrack } from './track-codec';

type Timing = Pick<Stream, 'delay' | 'duration' | 'warnings'>;

interface Container {
  readonly name: string;
  timingOf(track: InputAudioTrack): Promise<Timing>;
}

/** The share of opening an Ogg file that goes on checking its pages. */
const CHECKING_SHARE = 0.05;

async function opusDelayOf(track: InputAudioTrack): Promise<number> {
  if ((await track.getCodec()) !== 'opus') return 0;
  return (await import('../codecs/opus')).opusDelay(await codecHeaderOf(track));
}

async function oggTiming(
  track: InputAudioTrack,
  { isComplete, lastGranule }: OggPages,
): Promise<Timing> {
  const first = await new EncodedPacketSink(track).getFirstPacket();
  // Vorbis gives no sound for its first packet.
  const silent = (await track.getCodec()) === 'vorbis' ? first?.duration : 0;
  const start = (first?.timestamp ?? 0) + (silent ?? 0);
  const opusDelay = await opusDelayOf(track);
  const delay = Math.max(opusDelay, -start);
  if (!isComplete)
    return {
      delay,
      warnings: ['The file is cut short or damaged. It opened as far as it is intact.'],
    };
  if (lastGranule === undefined) return { delay };
  const end = lastGranule / (await track.getTimeResolution()) - opusDelay;
  return { delay, duration: end - (start + delay) };
}

/** The delay is in an edit list or in iTunes' gapless tag, which also has the exact length. */
async function mp4Timing(track: InputAudioTrack): Promise<Timing> {
  const start = await track.getFirstTimestamp();
  const delay = Math.max(0, -start);
  const last = await new EncodedPacketSink(track).getPacket(Infinity);
  if (!last) return { delay, warnings: [CUT_SHORT] };
  const gapless = (await track.input.getMetadataTags()).raw?.iTunSMPB;
  const length = typeof gapless === 'string' ? parseInt(gapless.trim().split(/\s+/)[3], 16) : 0;
  if (length > 0) return { delay, duration: length / (await track.getTimeResolution()) };
  return { delay, duration: last.timestamp + last.duration - (start + delay) };
}

/** Matroska counts milliseconds, which is enough to notice a loss but not to trim by. */
async function matroskaTiming(track: InputAudioTrack): Promise<Timing> {
  const promised = (await track.input.getDurationFromMetadata()) ?? 0;
  const isWhole = (await track.input.computeDuration()) >= promised - 0.25;
  return { delay: await opusDelayOf(track), warnings: isWhole ? [] : [CUT_SHORT] };
}

async function* packetsOfTrack(track: InputAudioTrack, size: number, job: Job): Packets {
  const end = await track.computeDuration();
  let sizeSoFar = 0;
  for await (const { data, timestamp } of new EncodedPacketSink(track).packets()) {
    checkpoint(job, clamp(end > 0 ? timestamp / end : sizeSoFar / size, 0, 1));
    sizeSoFar += data.length || 1;
    if (sizeSoFar > size) throw damaged('its index lists more sound than the file holds');
    yield data;
  }
}

async function readMedia(
  input: Input,
  bytes: Bytes,
  container: Container,
  { job, spool }: Decoding,
): Promise<AudioFile> {
  const track = await input.getPrimaryAudioTrack();
  if (!track)
    throw new InputError(
      `This ${container.name} file has no sound track, or is cut short before its index.`,
    );
  const codec = await codecOfTrack(track, bytes);
  const timing = await container.timingOf(track);
  const warnings = [...(timing.warnings ?? [])];
  const trackCount = (await input.getAudioTracks()).length;
  if (trackCount > 1)
    warnings.push(`The file has ${trackCount} sound tracks. Only the main one was opened.`);
  const blocks = codec.decode(packetsOfTrack(track, bytes.size, job));
  return spooledFile({ ...timing, container: container.name, codec, blocks, warnings }, spool);
}

async function openMedia(
  bytes: Bytes,
  container: Container,
  decoding: Decoding,
): Promise<AudioFile> {
  Logging.level = LogLevel.Silent;
  const source = new CustomSource({
    getSize: () => bytes.size,
    read: (start, end) => readBytes(bytes, start, end - start),
    prefetchProfile: 'fileSystem',
  });
  const input = new Input({ source, formats: [MP4, QTFF, MATROSKA, WEBM, OGG] });
  try {
    return await readMedia(input, bytes, container, decoding);
  } catch (error) {
    decoding.job.signal?.throwIfAborted();
    if (error instanceof BurinError || error instanceof DOMException) throw error;
    throw damaged(`its ${container.name} structure cannot be read (${messageOf(error)})`);
  } finally {
    input.dispose();
  }
}

export function openMp4(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  return openMedia(bytes, { name: 'MP4', timingOf: mp4Timing }, decoding);
}

export function openMatroska(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  return openMedia(bytes, { name: 'Matroska', timingOf: matroskaTiming }, decoding);
}

export async function openOgg(bytes: Bytes, { job, spool }: Decoding): Promise<AudioFile> {
  const pages = await checkOggPages(bytes, stepOf(job, 0, CHECKING_SHARE));
  const container = { name: 'Ogg', timingOf: (track: InputAudioTrack) => oggTiming(track, pages) };
  return openMedia(pages.intact, container, { job: stepOf(job, CHECKING_SHARE, 1), spool });
}
