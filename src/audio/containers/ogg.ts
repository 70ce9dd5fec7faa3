// The demuxer takes Ogg pages on trust, so they are checked here first.
import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import { codeAt, viewOf, type Bytes } from '../bytes';
import { oggPageCrc } from '../crc';
import { damaged, unreadable } from '../limits';
import { ByteWindow } from './byte-window';

const LARGEST_PAGE = 65307;
const HEADER_SIZE = 27;
const FLAGS = { beginsStream: 2, endsStream: 4 };

export interface OggPages {
  /** The pages up to the first that is missing, cut or damaged. */
  readonly intact: Bytes;
  readonly isComplete: boolean;
  /** Where the sound ends, in samples. Absent unless the file is one complete stream. */
  readonly lastGranule?: number;
}

/** The page at the start of `bytes`, if it is whole and its checksum is right. */
function pageAt(bytes: Uint8Array): Uint8Array | undefined {
  const lacingEnd = HEADER_SIZE + bytes[HEADER_SIZE - 1];
  if (codeAt(bytes, 0) !== 'OggS' || !(lacingEnd <= bytes.length)) return undefined;
  const size = bytes.subarray(HEADER_SIZE, lacingEnd).reduce((sum, part) => sum + part, lacingEnd);
  const page = bytes.slice(0, size).fill(0, 22, 26);
  return oggPageCrc(page) === viewOf(bytes).getUint32(22, true) ? page : undefined;
}

export async function checkOggPages(bytes: Bytes, job: Job): Promise<OggPages> {
  const window = new ByteWindow(bytes, job);
  const nextNumbers = new Map<number, number>();
  let [position, endedCount, lastGranule] = [0, 0, 0];
  for (
    let page;
    (page = pageAt(await window.from(position, LARGEST_PAGE)));
    position += page.length
  ) {
    const view = viewOf(page);
    const [serial, number] = [view.getUint32(14, true), view.getUint32(18, true)];
    if (page[5] & FLAGS.beginsStream) {
      if (endedCount > 0) {
        throw new InputError(
          'The file chains several Ogg streams. Split it, or convert it to FLAC with ffmpeg.',
        );
      }
      if (codeAt(page, HEADER_SIZE + 2) === 'FLAC') throw unreadable('FLAC inside Ogg');
      if (codeAt(page, HEADER_SIZE + 1, 5) === 'Speex') throw unreadable('Speex');
    } else if (number !== nextNumbers.get(serial) && lastGranule > 0) break;
    nextNumbers.set(serial, number + 1);
    if (page[5] & FLAGS.endsStream) endedCount++;
    lastGranule = Number(view.getBigInt64(6, true));
  }
  if (position === 0) throw damaged('its first Ogg page is wrong');
  const isComplete = endedCount >= nextNumbers.size;
  const isSingle = isComplete && nextNumbers.size === 1;
  return {
    intact: bytes.slice(0, position),
    isComplete,
    lastGranule: isSingle ? lastGranule : undefined,
  };
}
