// The tags that cross between formats, and what each format calls them.

interface TagField {
  readonly label: string;
  readonly id3: string;
  readonly vorbis: string;
  readonly mp4: string;
  /** In a WAV file's INFO list. */
  readonly info?: string;
  /** Further names that are read: those of ID3v2.2, AIFF, CAF and Matroska, and common variants. */
  readonly aliases: readonly string[];
}

// prettier-ignore
const FIELDS = {
  title: { label: 'Title', id3: 'TIT2', vorbis: 'TITLE', mp4: '©nam', info: 'INAM', aliases: ['TT2', 'NAME'] },
  artist: { label: 'Artist', id3: 'TPE1', vorbis: 'ARTIST', mp4: '©ART', info: 'IART', aliases: ['TP1', 'AUTH'] },
  album: { label: 'Album', id3: 'TALB', vorbis: 'ALBUM', mp4: '©alb', info: 'IPRD', aliases: ['TAL'] },
  track: { label: 'Track number', id3: 'TRCK', vorbis: 'TRACKNUMBER', mp4: 'trkn', info: 'ITRK', aliases: ['TRK', 'IPRT', 'TRACK', 'TRACK NUMBER', 'PART_NUMBER'] },
  date: { label: 'Date', id3: 'TDRC', vorbis: 'DATE', mp4: '©day', info: 'ICRD', aliases: ['TYER', 'TYE', 'YEAR', 'RECORDED DATE', 'DATE_RECORDED'] },
  comment: { label: 'Comment', id3: 'COMM', vorbis: 'COMMENT', mp4: '©cmt', info: 'ICMT', aliases: ['COM', 'ANNO', 'COMMENTS', 'DESCRIPTION'] },
  albumArtist: { label: 'Album artist', id3: 'TPE2', vorbis: 'ALBUMARTIST', mp4: 'aART', aliases: ['TP2', 'ALBUM ARTIST', 'ALBUM_ARTIST'] },
  disc: { label: 'Disc number', id3: 'TPOS', vorbis: 'DISCNUMBER', mp4: 'disk', aliases: ['TPA', 'DISC'] },
  genre: { label: 'Genre', id3: 'TCON', vorbis: 'GENRE', mp4: '©gen', info: 'IGNR', aliases: ['TCO'] },
  composer: { label: 'Composer', id3: 'TCOM', vorbis: 'COMPOSER', mp4: '©wrt', aliases: ['TCM'] },
  copyright: { label: 'Copyright', id3: 'TCOP', vorbis: 'COPYRIGHT', mp4: 'cprt', info: 'ICOP', aliases: ['TCR', '(c) '] },
} satisfies Record<string, TagField>;

export type TagName = keyof typeof FIELDS;
export const TAG_FIELDS: Readonly<Record<TagName, TagField>> = FIELDS;
export const TAG_NAMES = Object.keys(FIELDS) as TagName[];

/** Text, such as `3/12` for a track or `1959-08-17` for a date. The cover has its media type. */
export type Tags = { readonly [Name in TagName]?: string } & { readonly cover?: Blob };

/** Empty text, or a cover of `null`, removes the tag. What is absent stays as it is. */
export type TagChanges = Omit<Tags, 'cover'> & { readonly cover?: Blob | null };

export interface FoundTags {
  readonly tags: Tags;
  readonly otherTags: readonly string[];
}

export const NO_TAGS: FoundTags = { tags: {}, otherTags: [] };

/** A name as the file spells it, with its text or picture. One that is not understood has neither. */
export type TagEntry = readonly [name: string, value?: string | Blob];

export const FRONT_COVER = 'front cover';
export const OTHER_PICTURE = 'picture';

/** Notes of the program that wrote the file, which say nothing true of an export. */
const OF_THE_FILE =
  /^(TSSE?|TSS|TLEN|ISFT|©too|©swr|encoder(_options)?|vendor(_id)?|iTunSMPB|m..or_(brand|version)|compatible_brands|handler_name|language|duration|creation_time|WAVEFORMATEXTENSIBLE_CHANNEL_MASK)$/i;
const LONGEST_NAME = 40;

const NAMES_READ = new Map(
  TAG_NAMES.flatMap((name) => {
    const { id3, vorbis, mp4, info = id3, aliases } = TAG_FIELDS[name];
    return [id3, vorbis, mp4, info, ...aliases].map((key) => [key.toUpperCase(), name] as const);
  }),
);

/** The tag that a format means by a name, if it is one that crosses. */
export function tagNamed(key: string): TagName | undefined {
  return NAMES_READ.get(key.toUpperCase());
}

/** Several values of one tag, as for two artists, are joined. A front cover is preferred. */
export function collectTags(entries: readonly TagEntry[]): FoundTags {
  const texts = new Map<TagName, Set<string>>();
  const otherTags = new Set<string>();
  const pictures = entries.filter(([, value]) => value instanceof Blob);
  const cover = pictures.find(([name]) => name === FRONT_COVER) ?? pictures[0];
  for (const entry of entries) {
    const [key, value] = entry;
    const name = tagNamed(key);
    if (entry === cover || value === '' || OF_THE_FILE.test(key)) continue;
    if (value instanceof Blob) otherTags.add('further pictures');
    else if (!name || value === undefined) otherTags.add(key.slice(0, LONGEST_NAME).trim());
    else texts.set(name, (texts.get(name) ?? new Set<string>()).add(value));
  }
  const tags = Object.fromEntries([...texts].map(([name, all]) => [name, [...all].join('; ')]));
  return { tags: cover ? { ...tags, cover: cover[1] as Blob } : tags, otherTags: [...otherTags] };
}

/** Where they disagree, the later one holds. */
export function mergedTags(...all: readonly FoundTags[]): FoundTags {
  return {
    tags: Object.assign({}, ...all.map(({ tags }) => tags)),
    otherTags: [...new Set(all.flatMap(({ otherTags }) => otherTags))],
  };
}

/** The very same `tags` if nothing changes. */
export function changedTags(tags: Tags, changes: TagChanges = {}): Tags {
  const given = Object.entries(changes).filter(
    ([name, value]) => value !== undefined && (value || undefined) !== tags[name as keyof Tags],
  );
  if (given.length === 0) return tags;
  const all = Object.entries({ ...tags, ...Object.fromEntries(given) });
  return Object.fromEntries(all.filter(([, value]) => value));
}

/** The text tags under the names that a format gives them. */
export function entriesOf(
  tags: Tags,
  scheme: 'id3' | 'vorbis' | 'mp4' | 'info',
): [string, string][] {
  return TAG_NAMES.flatMap((name) => {
    const [key, text] = [TAG_FIELDS[name][scheme], tags[name]];
    return key && text ? [[key, text]] : [];
  });
}

/** From `3` or `3/12`. A total that is not given is zero. */
export function numberAndTotal(text: string): [number, number] | undefined {
  const [, number, total = 0] = /^\s*(\d{1,4})\s*(?:\/\s*(\d{1,4})\s*)?$/.exec(text) ?? [];
  return number === undefined ? undefined : [Number(number), Number(total)];
}
