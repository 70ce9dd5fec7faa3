// Lays the packets of one stream out in Ogg pages.
import { joined, type ByteArray } from '../bytes';
import { bytesOfPage, PAGE_FLAGS } from '../containers/ogg-pages';

const MOST_SEGMENTS = 255;
const SEGMENT_SIZE = 255;
/** Fixed, so that the same sound always gives the same bytes. */
export const SERIAL = 0x42757269;

export class OggStream {
  /** The number of the next page. */
  pageCount = 0;

  /** Whole pages that hold the packets. `granule` counts the samples to the end of the last. */
  pages(packets: readonly Uint8Array[], granule: number, isLast: boolean = false): ByteArray {
    const bodies = joined(packets);
    const segments = packets.flatMap(({ length }) => [
      ...Array<number>(Math.floor(length / SEGMENT_SIZE)).fill(SEGMENT_SIZE),
      length % SEGMENT_SIZE,
    ]);
    const pages: ByteArray[] = [];
    for (let first = 0, at = 0; first < segments.length; first += MOST_SEGMENTS) {
      const lacing = Uint8Array.from(segments.slice(first, first + MOST_SEGMENTS));
      const body = bodies.subarray(at, (at += lacing.reduce((sum, size) => sum + size, 0)));
      const flags =
        (this.pageCount === 0 ? PAGE_FLAGS.beginsStream : 0) |
        (segments[first - 1] === SEGMENT_SIZE ? PAGE_FLAGS.continues : 0) |
        (isLast && at === bodies.length ? PAGE_FLAGS.endsStream : 0);
      const endsPacket = lacing.some((size) => size < SEGMENT_SIZE);
      const page = { flags, serial: SERIAL, number: this.pageCount++, lacing, body };
      pages.push(bytesOfPage({ ...page, granule: endsPacket ? granule : -1 }));
    }
    return joined(pages);
  }
}
