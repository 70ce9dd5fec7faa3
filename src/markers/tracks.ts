// The tracks that markers make of a recording, and the names of their files.
import type { Marker } from '../audio/audio-file';
import type { TagChanges } from '../audio/tags/tags';
import { lengthOf, type Span } from '../core/span';
import { inOrderOfTime, spanOf, tidyLabel } from './markers';

export interface Track extends Span {
  /** From 1. */
  readonly number: number;
  readonly label: string;
}

/** File systems allow 255 bytes, which must also hold the number and the extension. */
const MOST_TITLE_BYTES = 200;
const NOT_IN_A_FILE_NAME = /[/\\:*?"<>|\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]+/gu;

/**
 * Each region is a track, and a point inside one starts another. With no regions, or with a point
 * outside them all, the whole recording is divided at every marker.
 */
export function tracksOf(markers: readonly Marker[], frameCount: number): Track[] {
  const ordered = inOrderOfTime(markers).filter(({ sample }) => sample < frameCount);
  const regions = ordered.filter(({ length }) => length);
  const isInRegion = ({ sample }: Marker): boolean =>
    regions.some((region) => sample >= region.sample && sample <= spanOf(region).endSample);
  const goesByRegions = regions.length > 0 && ordered.every((one) => one.length || isInRegion(one));
  const points = goesByRegions ? ordered.filter(({ length }) => !length) : ordered;
  const wholes = goesByRegions ? regions : [{ sample: 0, length: frameCount, label: '' }];
  const parts = wholes.flatMap((whole) => {
    const end = Math.min(frameCount, spanOf(whole).endSample);
    const starts = [
      whole,
      ...points.filter(({ sample }) => sample >= whole.sample && sample < end),
    ];
    return starts.map(({ sample, label }, at) => ({
      startSample: sample,
      endSample: starts[at + 1]?.sample ?? end,
      label: tidyLabel(label),
    }));
  });
  return parts
    .filter((part) => lengthOf(part) > 0)
    .map((part, at) => ({ ...part, number: at + 1 }));
}

function shortened(text: string): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MOST_TITLE_BYTES));
  return text.slice(0, read);
}

/** Without a number that only repeats the track's own, as in "3. Coda". */
export function titleOf({ label, number }: Track): string {
  return label.replace(new RegExp(`^(?:0*${number}\\s*[.)–-]|0+${number})\\s+(?=\\S)`), '');
}

/** Such as "03 Coda". The number sorts the files and keeps them apart, whatever the labels say. */
export function trackStem(track: Track, trackCount: number, recordingStem: string): string {
  const number = String(track.number).padStart(Math.max(2, String(trackCount).length), '0');
  const [title, fallback] = [titleOf(track), recordingStem].map((text) =>
    shortened(text.replace(NOT_IN_A_FILE_NAME, ' ').replace(/\s+/g, ' ')).replace(
      /^[. ]+|[. ]+$/g,
      '',
    ),
  );
  return `${number} ${title || fallback}`.trim();
}

/** A track with no label keeps the recording's title. */
export function trackTags(track: Track, trackCount: number): TagChanges {
  const title = titleOf(track);
  return { track: `${track.number}/${trackCount}`, ...(title && { title }) };
}
