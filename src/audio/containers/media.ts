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
  type EncodedPacket,
  type InputAudioTrack,
} from 'mediabunny';
import { BurinError, InputError, messageOf } from '../../core/errors';
import { checkpoint, type Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import { counted } from '../../core/words';
import type { AudioFile } from '../audio-file';
import { readBytes, type Bytes } from '../bytes';
import { spooledFile, type Decoding, type Stream } from '../codecs/spooled-file';
import { checkTrack, CUT_SHORT, damaged, trackNote } from '../limits';
import { tagsOfMedia } from './media-tags';
import { editListOf, movieBox, type EditList } from './mp4-boxes';
import { PacketClock, retimed } from './timeline';
import { codecHeaderOf, codecOfTrack } from './track-codec';

type Timing = Pick<Stream, 'delay' | 'duration' | 'warnings'> & { readonly editList?: EditList };

interface Container {
  readonly name: string;
  /** Ogg has none: the demuxer adds up the lengths of its packets. */
  readonly hasTimestamps: boolean;
  timingOf(track: InputAudioTrack): Promise<Timing>;
}

async function opusDelayOf(track: InputAudioTrack): Promise<number> {
  if ((await track.getCodec()) !== 'opus') return 0;
  return (await import('../codecs/opus')).opusDelay(await codecHeaderOf(track));
}

async function oggTiming(track: InputAudioTrack, lastGranule?: number): Promise<Timing> {
  const first = await new EncodedPacketSink(track).getFirstPacket();
  // Vorbis gives no sound for its first packet.
  const silent = (await track.getCodec()) === 'vorbis' ? first?.duration : 0;
  const start = (first?.timestamp ?? 0) + (silent ?? 0);
  const opusDelay = await opusDelayOf(track);
  const delay = Math.max(opusDelay, -start);
  if (lastGranule === undefined) return { delay };
  const end = lastGranule / (await track.getTimeResolution()) - opusDelay;
  return { delay, duration: end - (start + delay) };
}

/** The delay is in an edit list or in iTunes' gapless tag, which also has the exact length. */
async function mp4Timing(track: InputAudioTrack, bytes: Bytes): Promise<Timing> {
  const start = await track.getFirstTimestamp();
  const delay = Math.max(0, -start);
  const last = await new EncodedPacketSink(track).getPacket(Infinity);
  if (!last) return { delay, warnings: [CUT_SHORT] };
  const gapless = (await track.input.getMetadataTags()).raw?.iTunSMPB;
  const length = typeof gapless === 'string' ? parseInt(gapless.trim().split(/\s+/)[3], 16) : 0;
  const editList = editListOf(await movieBox(bytes), track.id);
  if (length > 0) return { delay, duration: length / (await track.getTimeResolution()), editList };
  return { delay, duration: last.timestamp + last.duration - (start + delay), editList };
}

/** Matroska counts milliseconds, which is enough to notice a loss but not to trim by. */
async function matroskaTiming(track: InputAudioTrack): Promise<Timing> {
  const promised = (await track.input.getDurationFromMetadata()) ?? 0;
  const isWhole = (await track.input.computeDuration()) >= promised - 0.25;
  return { delay: await opusDelayOf(track), warnings: isWhole ? [] : [CUT_SHORT] };
}

async function* packetsOfTrack(
  track: InputAudioTrack,
  size: number,
  job: Job,
): AsyncGenerator<EncodedPacket> {
  const end = await track.computeDuration();
  let sizeSoFar = 0;
  for await (const packet of new EncodedPacketSink(track).packets()) {
    const { data, timestamp } = packet;
    checkpoint(job, clamp(end > 0 ? timestamp / end : sizeSoFar / size, 0, 1));
    sizeSoFar += data.length || 1;
    if (sizeSoFar > size) throw damaged('its index lists more sound than the file holds');
    yield packet;
  }
}

/** Seconds from a video's first picture to the track's first sound. */
async function leadOf(track: InputAudioTrack): Promise<number> {
  const video = await track.input.getPrimaryVideoTrack();
  if (!video) return 0;
  return (await track.getFirstTimestamp()) - Math.max(0, await video.getFirstTimestamp());
}

async function describeTrack(track: InputAudioTrack): Promise<string> {
  const language = await track.getLanguageCode();
  const words = [
    await track.getName(),
    language !== 'und' && language,
    (await track.getCodec())?.toUpperCase(),
    counted(await track.getNumberOfChannels(), 'channel'),
  ];
  return words.filter(Boolean).join(', ');
}

async function readMedia(
  input: Input,
  bytes: Bytes,
  container: Container,
  { job, spool, track: asked }: Decoding,
): Promise<AudioFile> {
  const main = await input.getPrimaryAudioTrack();
  if (!main)
    throw new InputError(
      `This ${container.name} file has no sound track, or is cut short before its index.`,
    );
  const all = await input.getAudioTracks();
  checkTrack(asked, all.length);
  const open = asked ?? all.findIndex(({ id }) => id === main.id);
  const track = all[open];
  const tracks = all.length > 1 && { names: await Promise.all(all.map(describeTrack)), open };
  const codec = await codecOfTrack(track, bytes);
  const { editList, warnings = [], ...timing } = await container.timingOf(track);
  const clock = new PacketClock();
  const timeline = { clock, lead: await leadOf(track), editList };
  const packets = clock.stamp(packetsOfTrack(track, bytes.size, job));
  const stream: Stream = {
    ...timing,
    ...tagsOfMedia(await input.getMetadataTags().catch(() => ({}))),
    container: container.name,
    codec,
    runs: clock.follow(codec.decode(packets, job), codec.sampleFormat ?? 'f32'),
    warnings: [...warnings, ...(tracks ? trackNote(tracks, asked) : [])],
    retimed: container.hasTimestamps ? (whole, kept) => retimed(whole, kept, timeline) : undefined,
  };
  return { ...(await spooledFile(stream, spool)), ...(tracks && { tracks }) };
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
  const timingOf = (track: InputAudioTrack): Promise<Timing> => mp4Timing(track, bytes);
  return openMedia(bytes, { name: 'MP4', hasTimestamps: true, timingOf }, decoding);
}

export function openMatroska(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  return openMedia(
    bytes,
    { name: 'Matroska', hasTimestamps: true, timingOf: matroskaTiming },
    decoding,
  );
}

/** `lastGranule` is where the sound ends, if the link is one complete stream. */
export function openOggLink(
  bytes: Bytes,
  lastGranule: number | undefined,
  decoding: Decoding,
): Promise<AudioFile> {
  const timingOf = (track: InputAudioTrack): Promise<Timing> => oggTiming(track, lastGranule);
  return openMedia(bytes, { name: 'Ogg', hasTimestamps: false, timingOf }, decoding);
}
