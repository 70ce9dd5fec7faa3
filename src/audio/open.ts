import { InputError } from '../core/errors';
import { checkpoint, type Job } from '../core/job';
import type { AudioFile } from './audio-file';
import { codeAt, readBytes, type Bytes } from './bytes';
import type { Decoding } from './codecs/spooled-file';
import { findFrames, id3Size, openMpegFrames } from './containers/mpeg-frames';
import { damaged, outOfReach, unreadable } from './limits';
import { BlobSink, type Spool } from './sink';
import { openWav } from './wav/read';

export interface OpenOptions {
  /** Follows the decoding of a compressed file. Other files open at once. */
  readonly job?: Job;
  /** Where a compressed file is decoded to. By default, blobs. */
  readonly spool?: Spool;
}

type Opener = (bytes: Bytes, decoding: Decoding) => Promise<AudioFile>;

const SNIFFED_BYTES = 1 << 16;

/** By how a file starts. Decoders load only when a file needs them. */
const OPENERS: readonly [RegExp, Opener][] = [
  [/^(RIFF|RIFX|RF64|BW64)....WAVE/s, openWav],
  [/^FORM....AIF[FC]/s, async (...args) => (await import('./containers/aiff')).openAiff(...args)],
  [/^caff/, async (...args) => (await import('./containers/caf')).openCaf(...args)],
  [/^fLaC/, async (...args) => (await import('./flac/read')).openFlac(...args)],
  [/^OggS/, async (...args) => (await import('./containers/media')).openOgg(...args)],
  [/^....ftyp/s, async (...args) => (await import('./containers/media')).openMp4(...args)],
  [/^.E\xdf\xa3/s, async (...args) => (await import('./containers/media')).openMatroska(...args)],
];

const OTHER_SOUND: readonly [RegExp, string][] = [
  [/^riff/, 'Wave64'],
  [/^\.snd/, 'Sun AU'],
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
  if (opener) return opener[1](bytes, decoding);
  const otherSound = OTHER_SOUND.find(matches);
  if (otherSound) throw unreadable(otherSound[1]);
  const notSound = NOT_SOUND.find(matches);
  if (notSound) throw new InputError(`This is ${notSound[1]}, not an audio file.`);
  if (findFrames(head) >= 0) return openMpegFrames(bytes, decoding);
  throw new InputError(
    'This is not an audio file that Burin knows. It opens WAV, AIFF, CAF, FLAC, MP3, Ogg and M4A.',
  );
}

/** Taggers put ID3 in front of any format, and some do it twice. */
async function withoutId3(bytes: Bytes): Promise<Bytes> {
  for (let tag = 0; tag < 4; tag++) bytes = bytes.slice(id3Size(await readBytes(bytes, 0, 10)));
  if (bytes.size === 0) throw damaged('it ends before its samples begin');
  return bytes;
}

/** Opens a file by its content, whatever its name. */
export async function openAudio(bytes: Bytes, options: OpenOptions = {}): Promise<AudioFile> {
  const { job = {}, spool = new BlobSink() } = options;
  if (bytes.size === 0)
    throw new InputError('The file is empty. It may not have finished copying.');
  try {
    const file = await openByContent(await withoutId3(bytes), { job, spool });
    checkpoint(job, 1);
    return file;
  } catch (error) {
    if (error instanceof DOMException && /^Not(Readable|Found)/.test(error.name))
      throw outOfReach(error);
    // Parsers read through views that check their bounds.
    throw error instanceof RangeError ? damaged('one of its headers is incomplete') : error;
  }
}
