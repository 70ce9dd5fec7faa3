import { InputError } from '../core/errors';
import { checkpoint, type Job } from '../core/job';
import type { AudioFile } from './audio-file';
import { codeAt, readBytes, type Bytes } from './bytes';
import type { Decoding } from './codecs/spooled-file';
import { MOST_PARSED_BYTES } from './containers/chunks';
import { findFrames, openMpegFrames } from './containers/mpeg-frames';
import { checkTrack, damaged, outOfReach, unreadable } from './limits';
import { BlobSink, type Spool } from './sink';
import { id3Size, ID3V1_SIZE, parseId3, parseId3v1 } from './tags/id3';
import { mergedTags, type FoundTags } from './tags/tags';
import { openWav, openWave64 } from './wav/read';

export interface OpenOptions {
  /** Follows the decoding of a compressed file. Other files open at once. */
  readonly job?: Job;
  /** Where a compressed file is decoded to. By default, blobs. */
  readonly spool?: Spool;
  /** Which of several sound tracks to open, counted from 0. By default the main one. */
  readonly track?: number;
}

type Opener = (bytes: Bytes, decoding: Decoding) => Promise<AudioFile>;

const SNIFFED_BYTES = 1 << 16;
/** A compressed file of this size takes longer to decode than threads take to start. */
const LONG_DECODE_BYTES = 1 << 21;
const USUALLY_PCM = /^(RIF.|RF64|BW64|riff|FORM|caff|\.snd)/;

/** By how a file starts. Decoders load only when a file needs them. */
const OPENERS: readonly [RegExp, Opener][] = [
  [/^(RIFF|RIFX|RF64|BW64)....WAVE/s, openWav],
  [/^riff.{20}wave/s, openWave64],
  [/^\.snd/, async (bytes) => (await import('./containers/au')).openAu(bytes)],
  [/^FORM....AIF[FC]/s, async (...args) => (await import('./containers/aiff')).openAiff(...args)],
  [/^caff/, async (...args) => (await import('./containers/caf')).openCaf(...args)],
  [/^fLaC/, async (...args) => (await import('./flac/read')).openFlac(...args)],
  [/^OggS/, async (...args) => (await import('./containers/ogg')).openOgg(...args)],
  [/^....ftyp/s, async (...args) => (await import('./containers/media')).openMp4(...args)],
  [/^.E\xdf\xa3/s, async (...args) => (await import('./containers/media')).openMatroska(...args)],
];

const OTHER_SOUND: readonly [RegExp, string][] = [
  [/^0&\xb2u/, 'Windows Media (WMA)'],
  [/^MAC /, "Monkey's Audio (APE)"],
  [/^wvpk/, 'WavPack'],
  [/^TTA1/, 'True Audio'],
  [/^(DSD |FRM8)/, 'DSD'],
  [/^#!AMR/, 'AMR'],
  [/^\vw/, 'Dolby Digital (AC-3)'],
  [/^RIFF....AVI /s, 'AVI'],
  [/^(\0\0.\xba|G.{187}G.{187}G)/s, 'an MPEG video stream'],
];

const NOT_SOUND: readonly [RegExp, string][] = [
  [/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP)/s, 'a picture'],
  [/^%PDF/, 'a PDF document'],
  [/^PK/, 'a ZIP archive'],
  [/^MThd/, 'a MIDI score'],
  [/^[\t\n\r -~\x80-\xfe]+$/, 'text'],
];

async function openByContent(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  const head = await readBytes(bytes, 0, SNIFFED_BYTES);
  const matches = ([pattern]: readonly [RegExp, unknown]): boolean =>
    pattern.test(codeAt(head, 0, 512));
  const opener = OPENERS.find(matches);
  if (bytes.size > LONG_DECODE_BYTES && !USUALLY_PCM.test(codeAt(head, 0)))
    decoding.job.pool?.warmUp?.();
  if (opener) return opener[1](bytes, decoding);
  const otherSound = OTHER_SOUND.find(matches);
  if (otherSound) throw unreadable(otherSound[1]);
  const notSound = NOT_SOUND.find(matches);
  if (notSound) throw new InputError(`This is ${notSound[1]}, not an audio file.`);
  if (findFrames(head) >= 0)
    return openMpegFrames(
      bytes,
      decoding,
      parseId3v1(await readBytes(bytes, Math.max(0, bytes.size - ID3V1_SIZE))),
    );
  throw new InputError(
    'This is not an audio file that Burin knows. It opens WAV, AIFF, CAF, FLAC, MP3, Ogg and M4A.',
  );
}

/** Taggers put ID3 in front of any format, and some do it twice. */
async function withoutId3(bytes: Bytes): Promise<{ rest: Bytes; id3: FoundTags[] }> {
  const id3: FoundTags[] = [];
  for (let size; id3.length < 4 && (size = id3Size(await readBytes(bytes, 0, 10))) > 0;) {
    id3.unshift(parseId3(await readBytes(bytes, 0, Math.min(size, MOST_PARSED_BYTES))));
    bytes = bytes.slice(size);
  }
  if (bytes.size === 0) throw damaged('it ends before its samples begin');
  return { rest: bytes, id3 };
}

/** Opens a file by its content, whatever its name. */
export async function openAudio(bytes: Bytes, options: OpenOptions = {}): Promise<AudioFile> {
  const { job = {}, spool = new BlobSink(), track } = options;
  if (bytes.size === 0)
    throw new InputError('The file is empty. It may not have finished copying.');
  try {
    const { rest, id3 } = await withoutId3(bytes);
    const file = await openByContent(rest, { job, spool, track });
    checkTrack(track, file.tracks?.names.length ?? 1);
    checkpoint(job, 1);
    // ID3 is at home only before MPEG frames. Any other file's own tags come first.
    const isMpeg = file.container === file.codec && !file.sampleFormat;
    return { ...file, ...(isMpeg ? mergedTags(file, ...id3) : mergedTags(...id3, file)) };
  } catch (error) {
    if (error instanceof DOMException && /^Not(Readable|Found)/.test(error.name))
      throw outOfReach(error);
    // Parsers read through views that check their bounds.
    throw error instanceof RangeError ? damaged('one of its headers is incomplete') : error;
  }
}
