// An Ogg file is a chain of links, each a whole recording with headers of its own.
import { LimitError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { formatTime } from '../../core/quantities';
import type { AudioFile } from '../audio-file';
import { codeAt, readBytes, type ByteArray, type Bytes } from '../bytes';
import { canFollow, joinedStretches, type Decoding } from '../codecs/spooled-file';
import { checkShape, checkTrack, damaged, MOST_CHUNKS, trackNote, unreadable } from '../limits';
import { spooled, type Spool } from '../sink';
import { PAGE_FLAGS, pagesOf, sizeOfPage } from './ogg-pages';

/** The share of opening that goes on checking the pages. */
const CHECKING_SHARE = 0.05;
/** What the first packet holds before the start of a native FLAC file. */
const FLAC_PREFIX_SIZE = 9;
const INCOMPLETE = 'The file is cut short or damaged. It opened as far as it is intact.';

interface Link {
  readonly start: number;
  end: number;
  /** By each stream's serial number. */
  readonly nextNumbers: Map<number, number>;
  endedCount: number;
  lastGranule: number;
  flacSerial?: number;
}

/** As far as no page is missing, cut or damaged. */
async function linksOf(bytes: Bytes, job: Job): Promise<Link[]> {
  const links: Link[] = [];
  let wasBeginning = false;
  for await (const page of pagesOf(bytes, job)) {
    const { flags, serial, number, body } = page;
    const isBeginning = (flags & PAGE_FLAGS.beginsStream) > 0;
    if (links.length === 0 || (isBeginning && !wasBeginning)) {
      const start = links.at(-1)?.end ?? 0;
      links.push({ start, end: start, nextNumbers: new Map(), endedCount: 0, lastGranule: 0 });
      if (links.length > MOST_CHUNKS)
        throw new LimitError(`The file chains more than ${MOST_CHUNKS} streams. Split it.`);
    }
    wasBeginning = isBeginning;
    const link = links[links.length - 1];
    if (isBeginning && codeAt(body, 0, 5) === 'Speex') throw unreadable('Speex');
    if (isBeginning && codeAt(body, 1) === 'FLAC') link.flacSerial ??= serial;
    if (!isBeginning && number !== link.nextNumbers.get(serial) && link.lastGranule > 0) break;
    link.nextNumbers.set(serial, number + 1);
    if (flags & PAGE_FLAGS.endsStream) link.endedCount++;
    link.lastGranule = page.granule;
    link.end += sizeOfPage(page);
  }
  if (links.length === 0) throw damaged('its first Ogg page is wrong');
  // A last link that was cut among its headers has no sound.
  return links.length > 1 && links[links.length - 1].lastGranule <= 0 ? links.slice(0, -1) : links;
}

function isComplete({ endedCount, nextNumbers }: Link): boolean {
  return endedCount >= nextNumbers.size;
}

/** FLAC's packets, end to end, are a native FLAC file. */
async function openFlacLink(
  bytes: Bytes,
  serial: number,
  { job, spool }: Decoding,
): Promise<AudioFile> {
  async function* bodies(): AsyncGenerator<ByteArray> {
    for await (const page of pagesOf(bytes, stepOf(job, 0, CHECKING_SHARE)))
      if (page.serial === serial) yield page.body as ByteArray;
  }
  const native = (await spooled(spool, bodies())).slice(FLAC_PREFIX_SIZE);
  const { openFlac } = await import('../flac/read');
  const file = await openFlac(native, { job: stepOf(job, CHECKING_SHARE, 1), spool });
  return { ...file, container: 'Ogg' };
}

async function openLink(whole: Bytes, link: Link, decoding: Decoding): Promise<AudioFile> {
  const bytes = whole.slice(link.start, link.end);
  if (link.flacSerial !== undefined) return openFlacLink(bytes, link.flacSerial, decoding);
  const isSingle = isComplete(link) && link.nextNumbers.size === 1;
  const { openOggLink } = await import('./media');
  return openOggLink(bytes, isSingle ? link.lastGranule : undefined, decoding);
}

/** Each link starts at a marker with its title. */
async function joinedLinks(files: readonly AudioFile[], spool: Spool): Promise<AudioFile> {
  const [first] = files;
  if (files.length === 1) return first;
  const stretches = files.map(({ pcm, channelCount }) => ({ bytes: pcm.bytes, channelCount }));
  const { bytes, channelCount } = await joinedStretches(stretches, first.pcm.format, spool);
  let frameCount = 0;
  const markers = files.map(({ tags, frameCount: length }, index) => ({
    sample: (frameCount += length) - length,
    label: tags.title ?? `Part ${index + 1}`,
  }));
  const warnings = [...new Set(files.flatMap((file) => file.warnings))];
  const pcm = { ...first.pcm, bytes };
  const file = { ...first, channelCount, frameCount, markers, warnings, metadata: {}, pcm };
  checkShape(file);
  return file;
}

/** Links that cannot be joined without changing their samples are tracks to choose from. */
async function chained(
  files: readonly AudioFile[],
  { spool, track }: Decoding,
): Promise<AudioFile> {
  const groups: AudioFile[][] = [];
  for (const file of files) {
    const group = groups.at(-1);
    if (group && canFollow(group[0], file) && group[0].pcm.format === file.pcm.format)
      group.push(file);
    else groups.push([file]);
  }
  checkTrack(track, groups.length);
  const file = await joinedLinks(groups[track ?? 0], spool);
  if (groups.length === 1) return file;
  const names = groups.map((group) => {
    const seconds = group.reduce((sum, link) => sum + link.frameCount / link.sampleRate, 0);
    const [{ tags, codec, sampleRate }] = group;
    return [tags.title, codec, `${sampleRate} Hz`, formatTime(seconds)].filter(Boolean).join(', ');
  });
  const tracks = { names, open: track ?? 0 };
  return { ...file, tracks, warnings: [...file.warnings, ...trackNote(tracks, track)] };
}

export async function openOgg(bytes: Bytes, decoding: Decoding): Promise<AudioFile> {
  const links = await linksOf(bytes, stepOf(decoding.job, 0, CHECKING_SHARE));
  const rest = stepOf(decoding.job, CHECKING_SHARE, 1);
  const track = links.length > 1 ? undefined : decoding.track;
  const files: AudioFile[] = [];
  for (const link of links) {
    const job = stepOf(rest, link.start / bytes.size, link.end / bytes.size);
    files.push(await openLink(bytes, link, { ...decoding, job, track }));
  }
  const file = files.length > 1 ? await chained(files, decoding) : files[0];
  const last = links[links.length - 1];
  const isWhole = isComplete(last) && codeAt(await readBytes(bytes, last.end, 4), 0) !== 'OggS';
  return {
    ...file,
    warnings: isWhole ? file.warnings : [INCOMPLETE, ...file.warnings],
    // A first link without an end mark used to open alone.
    ...(files.length > 1 && !isComplete(links[0]) && { earlierReading: files[0] }),
  };
}
