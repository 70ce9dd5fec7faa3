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
import { checkpoint, type Job } from '../../core/job';
import type { AudioFile } from '../audio-file';
import { readBytes, type Bytes } from '../bytes';
import type { Packets } from '../codecs/codec';
import { spooledFile, type Decoding, type Stream } from '../codecs/spooled-file';
import { CUT_SHORT, damaged } from '../limits';
import { inspectOgg } from './ogg';
import { codecHeaderOf, codecOfTrack } from './track-codec';

type Timing = Pick<Stream, 'delay' | 'duration'> & { readonly isCutShort?: boolean };

async function opusDelayOf(track: InputAudioTrack): Promise<number> {
  if ((await track.getCodec()) !== 'opus') return 0;
  return (await import('../codecs/opus')).opusDelay(await codecHeaderOf(track));
}

async function oggTiming(
  track: InputAudioTrack,
  ogg: Awaited<ReturnType<typeof inspectOgg>>,
): Promise<Timing> {
  const opusDelay = await opusDelayOf(track);
  const start = await track.getFirstTimestamp();
  const delay = Math.max(opusDelay, -start);
  if (ogg.lastGranule === undefined) return { delay, isCutShort: !ogg.isWhole };
  const end = ogg.lastGranule / (await track.getTimeResolution()) - opusDelay;
  return { delay, duration: end - (start + delay) };
}

/** The delay is in an edit list or in iTunes' gapless tag, which also has the exact length. */
async function mp4Timing(input: Input, track: InputAudioTrack): Promise<Timing> {
  const start = await track.getFirstTimestamp();
  const gapless = (await input.getMetadataTags()).raw?.iTunSMPB;
  const length = typeof gapless === 'string' ? parseInt(gapless.trim().split(/\s+/)[3], 16) : 0;
  const duration =
    length > 0
      ? length / (await track.getTimeResolution())
      : (await track.computeDuration()) - Math.max(0, start);
  return { delay: Math.max(0, -start), duration };
}

/** Matroska counts milliseconds, which is enough to notice a loss but not to trim by. */
async function matroskaTiming(input: Input, track: InputAudioTrack): Promise<Timing> {
  const promised = (await input.getDurationFromMetadata()) ?? 0;
  return {
    delay: await opusDelayOf(track),
    isCutShort: (await input.computeDuration()) < promised - 0.25,
  };
}

async function* packetsOfTrack(track: InputAudioTrack, job: Job): Packets {
  const end = await track.computeDuration();
  for await (const { data, timestamp } of new EncodedPacketSink(track).packets()) {
    checkpoint(job, Math.max(0, timestamp / end) || 0);
    yield data;
  }
}

async function readMedia(
  input: Input,
  bytes: Bytes,
  container: string,
  { job, spool }: Decoding,
): Promise<AudioFile> {
  const ogg = container === 'Ogg' ? await inspectOgg(bytes) : undefined;
  const track = await input.getPrimaryAudioTrack();
  if (!track)
    throw new InputError(
      `This ${container} file has no sound track, or is cut short before its index.`,
    );
  const codec = await codecOfTrack(track, bytes);
  const { isCutShort, ...timing } = ogg
    ? await oggTiming(track, ogg)
    : await (container === 'MP4' ? mp4Timing : matroskaTiming)(input, track);
  const warnings = isCutShort ? [CUT_SHORT] : [];
  const trackCount = (await input.getAudioTracks()).length;
  if (trackCount > 1)
    warnings.push(`The file has ${trackCount} sound tracks. Only the main one was opened.`);
  const blocks = codec.decode(packetsOfTrack(track, job));
  return spooledFile({ container, codec, blocks, warnings, ...timing }, spool);
}

export async function openMedia(
  bytes: Bytes,
  container: 'MP4' | 'Matroska' | 'Ogg',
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
    throw damaged(`its ${container} structure cannot be read (${messageOf(error)})`);
  } finally {
    input.dispose();
  }
}
