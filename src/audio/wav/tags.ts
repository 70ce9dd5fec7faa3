// A WAV file keeps its tags in a `LIST` of type `INFO`, in an ID3 chunk, or in both.
import { bytesOfCode, bytesOfText, codeAt, joined, textOf, viewOf, type ByteArray } from '../bytes';
import { bodiesOf, type Chunk } from '../containers/chunks';
import { MOST_CHUNKS } from '../limits';
import { parseId3 } from '../tags/id3';
import { id3Tag } from '../tags/id3-write';
import { collectTags, entriesOf, mergedTags } from '../tags/tags';
import type { FoundTags, TagEntry, Tags } from '../tags/tags';
import { chunkOf } from './markers';

function parseInfo(list: Uint8Array, little: boolean): FoundTags {
  const entries: TagEntry[] = [];
  for (let at = 4; at + 8 <= list.length && entries.length < MOST_CHUNKS;) {
    const end = at + 8 + viewOf(list).getUint32(at + 4, little);
    entries.push([codeAt(list, at), textOf(list.subarray(at + 8, end))]);
    // Not every writer pads text of an odd size.
    at = end % 2 === 1 && list[end] === 0 ? end + 1 : end;
  }
  return collectTags(entries);
}

/** ID3 has the last word, as it has no doubt about its character set. */
export async function tagsOfWav(chunks: readonly Chunk[], little: boolean): Promise<FoundTags> {
  const lists = (await bodiesOf(chunks, /LIST/)).filter(({ body }) => codeAt(body, 0) === 'INFO');
  return mergedTags(
    ...lists.map(({ body }) => parseInfo(body, little)),
    ...(await bodiesOf(chunks, /id3 /i)).map(({ body }) => parseId3(body)),
  );
}

/** Both kinds: INFO has no place for a cover, and many programs read nothing else. */
export async function tagChunks(tags: Tags): Promise<ByteArray> {
  const info = entriesOf(tags, 'info').map(([id, text]) => chunkOf(id, bytesOfText(`${text}\0`)));
  const id3 = await id3Tag(tags);
  return joined([
    ...(info.length > 0 ? [chunkOf('LIST', bytesOfCode('INFO'), ...info)] : []),
    ...(id3.length > 0 ? [chunkOf('id3 ', id3)] : []),
  ]);
}
