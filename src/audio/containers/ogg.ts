// What the first and last pages of an Ogg file say, and the demuxer does not.
import { InputError } from '../../core/errors';
import { codeAt, readBytes, viewOf, type Bytes } from '../bytes';
import { unreadable } from '../limits';

const LARGEST_PAGE = 65307;
const HEADER_SIZE = 27;
const ENDS_STREAM = 4;

/** Names a codec that the demuxer would pass over, and refuses streams joined end to end. */
export async function inspectOgg(
  bytes: Bytes,
): Promise<{ isWhole: boolean; lastGranule?: number }> {
  const head = await readBytes(bytes, 0, 4096);
  const text = codeAt(head, 0, head.length);
  if (text.startsWith('\x7fFLAC', 28)) throw unreadable('FLAC inside Ogg');
  if (text.startsWith('Speex', 28)) throw unreadable('Speex');
  // eslint-disable-next-line no-control-regex -- The version and the flag of a stream's first page.
  const serials = [...text.matchAll(/OggS\0\x02/g)].map(({ index }) => codeAt(head, index + 14));

  const tail = await readBytes(bytes, Math.max(0, bytes.size - 2 * LARGEST_PAGE));
  for (let at = tail.length - HEADER_SIZE; at >= 0; at--) {
    if (tail[at] !== 0x4f || codeAt(tail, at, 5) !== 'OggS\0') continue;
    const lacing = tail.subarray(at + HEADER_SIZE, at + HEADER_SIZE + tail[at + 26]);
    if (lacing.reduce((end, size) => end + size, at + HEADER_SIZE + tail[at + 26]) > tail.length)
      continue;
    if (!serials.includes(codeAt(tail, at + 14))) {
      throw new InputError(
        'The file chains several Ogg streams. Split it, or convert it to FLAC with ffmpeg.',
      );
    }
    const isWhole = (tail[at + 5] & ENDS_STREAM) !== 0;
    const lastGranule = Number(viewOf(tail).getBigInt64(at + 6, true));
    return isWhole && serials.length === 1 ? { isWhole, lastGranule } : { isWhole };
  }
  return { isWhole: false };
}
