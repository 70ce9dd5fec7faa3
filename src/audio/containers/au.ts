// Sun and NeXT's AU: six big-endian numbers, a note, and the samples.
import type { AudioFile } from '../audio-file';
import { readBytes, viewOf, type Bytes } from '../bytes';
import { damaged, unreadable } from '../limits';
import { pcmFile } from '../pcm/file';
import type { SampleFormat } from '../pcm/formats';
import { collectTags } from '../tags/tags';

const HEADER_SIZE = 24;
const UNKNOWN_SIZE = 0xffffffff;
const LONGEST_NOTE = 1 << 16;
const ENCODINGS: Readonly<Record<number, SampleFormat | undefined>> = {
  1: 'ulaw',
  2: 's8',
  3: 's16',
  4: 's24',
  5: 's32',
  6: 'f32',
  7: 'f64',
  27: 'alaw',
};

export async function openAu(bytes: Bytes): Promise<AudioFile> {
  const head = await readBytes(bytes, 0, LONGEST_NOTE);
  const [start, size, encoding, sampleRate, channelCount] = [4, 8, 12, 16, 20].map((at) =>
    viewOf(head).getUint32(at),
  );
  if (start < HEADER_SIZE || start > bytes.size) throw damaged('it ends before its samples begin');
  const format = ENCODINGS[encoding];
  if (!format) throw unreadable(`AU in encoding ${encoding}`);
  // The note is free text, in which some programs write lines of `name=value`.
  const lines = new TextDecoder().decode(head.subarray(HEADER_SIZE, start)).split(/[\n\0]/);
  const tags = collectTags(
    lines.map((line) => {
      const [, name = 'COMMENT', text = line] = /^(\w+)=(.*)/.exec(line) ?? [];
      return [name, text];
    }),
  );
  const stated = size === UNKNOWN_SIZE ? 0 : size;
  const pcm = {
    bytes: bytes.slice(start, stated ? start + stated : bytes.size),
    format,
    bigEndian: true,
  };
  return pcmFile({ container: 'AU', sampleRate, channelCount, ...tags }, pcm, stated);
}
