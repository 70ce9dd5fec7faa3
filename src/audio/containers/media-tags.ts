import type { MetadataTags } from 'mediabunny';
import { pictureOf } from '../tags/pictures';
import {
  collectTags,
  FRONT_COVER,
  OTHER_PICTURE,
  type FoundTags,
  type TagEntry,
} from '../tags/tags';

/** Tags whose raw form is not text, and which the demuxer also gives ready to use. */
const CONVERTED = /^(trkn|disk|covr|METADATA_BLOCK_PICTURE|\d+)$/i;

/** The tags of MP4, Matroska and Ogg. The raw ones keep a date as it was typed. */
export function tagsOfMedia(found: MetadataTags): FoundTags {
  const { raw = {}, images = [], trackNumber, tracksTotal, discNumber, discsTotal } = found;
  const texts = Object.entries(raw)
    .filter(([name]) => !CONVERTED.test(name))
    .flatMap(([name, values]) =>
      [values]
        .flat()
        .map((value): TagEntry => (typeof value === 'string' ? [name, value] : [name])),
    );
  const outOf = (number?: number, total?: number): string =>
    number ? [number, total].filter(Boolean).join('/') : '';
  return collectTags([
    ...texts,
    ['trkn', 'trkn' in raw ? outOf(trackNumber, tracksTotal) : ''],
    ['disk', 'disk' in raw ? outOf(discNumber, discsTotal) : ''],
    ...images.map(({ kind, data }): TagEntry => [
      kind === 'coverFront' ? FRONT_COVER : OTHER_PICTURE,
      pictureOf(data),
    ]),
  ]);
}
