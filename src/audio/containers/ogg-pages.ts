// Ogg pages (RFC 3533), in both directions. The demuxer takes them on trust, so they are checked here.
import type { Job } from '../../core/job';
import {
  bytesOfCode,
  codeAt,
  joined,
  littleEndian,
  viewOf,
  type ByteArray,
  type Bytes,
} from '../bytes';
import { oggPageCrc } from '../crc';
import { ByteWindow } from './byte-window';

const LARGEST_PAGE = 65307;
const HEADER_SIZE = 27;
const CHECKSUM_AT = 22;
export const PAGE_FLAGS = { continues: 1, beginsStream: 2, endsStream: 4 };

export interface OggPage {
  readonly flags: number;
  /** The samples up to the last packet that ends here, or −1 if none does. */
  readonly granule: number;
  readonly serial: number;
  readonly number: number;
  /** The sizes of the segments. One below 255 ends a packet. */
  readonly lacing: Uint8Array;
  readonly body: Uint8Array;
}

export function sizeOfPage({ lacing, body }: OggPage): number {
  return HEADER_SIZE + lacing.length + body.length;
}

/** The page at the start of `bytes`, if it is whole and its checksum is right. */
export function pageAt(bytes: Uint8Array): OggPage | undefined {
  const lacingEnd = HEADER_SIZE + bytes[HEADER_SIZE - 1];
  if (codeAt(bytes, 0) !== 'OggS' || !(lacingEnd <= bytes.length)) return undefined;
  const lacing = bytes.subarray(HEADER_SIZE, lacingEnd);
  const size = lacing.reduce((sum, part) => sum + part, lacingEnd);
  const view = viewOf(bytes);
  const checksum = oggPageCrc(bytes.slice(0, size).fill(0, CHECKSUM_AT, CHECKSUM_AT + 4));
  if (checksum !== view.getUint32(CHECKSUM_AT, true)) return undefined;
  return {
    flags: bytes[5],
    granule: Number(view.getBigInt64(6, true)),
    serial: view.getUint32(14, true),
    number: view.getUint32(18, true),
    lacing,
    body: bytes.subarray(lacingEnd, size),
  };
}

/** Up to the first that is cut or damaged. */
export async function* pagesOf(bytes: Bytes, job: Job): AsyncGenerator<OggPage> {
  const window = new ByteWindow(bytes, job);
  for (
    let at = 0, page;
    (page = pageAt(await window.from(at, LARGEST_PAGE)));
    at += sizeOfPage(page)
  )
    yield page;
}

export function bytesOfPage({ flags, granule, serial, number, lacing, body }: OggPage): ByteArray {
  const page = joined([
    bytesOfCode('OggS\0'),
    Uint8Array.of(flags),
    new Uint8Array(8),
    littleEndian(serial, 4),
    littleEndian(number, 4),
    Uint8Array.of(0, 0, 0, 0, lacing.length),
    lacing,
    body,
  ]);
  viewOf(page).setBigInt64(6, BigInt(granule), true);
  viewOf(page).setUint32(CHECKSUM_AT, oggPageCrc(page), true);
  return page;
}
