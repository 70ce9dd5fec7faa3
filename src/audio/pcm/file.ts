import type { AudioFile } from '../audio-file';
import { checkShape, cutShort } from '../limits';
import { NO_TAGS } from '../tags/tags';
import { sizeOf } from './formats';
import type { Pcm } from './reader';

/** What a container's header says, before the samples are counted. */
export type Description = Pick<AudioFile, 'container' | 'sampleRate' | 'channelCount'> &
  Partial<Pick<AudioFile, 'layout' | 'markers' | 'warnings' | 'metadata' | 'tags' | 'otherTags'>>;

/** A file whose samples are read where they lie. `promisedSize` is their size by the header. */
export function pcmFile(description: Description, pcm: Pcm, promisedSize: number = 0): AudioFile {
  const frameSize = description.channelCount * sizeOf(pcm.format);
  const frameCount = Math.floor(pcm.bytes.size / frameSize);
  const promised = Math.floor(promisedSize / frameSize);
  checkShape({ ...description, frameCount });
  const { layout = {}, markers = [], warnings = [], metadata = {} } = description;
  return {
    ...NO_TAGS,
    ...description,
    frameCount,
    codec: 'PCM',
    sampleFormat: pcm.format,
    layout,
    markers: markers
      .filter((marker) => marker.sample <= frameCount)
      .sort((a, b) => a.sample - b.sample),
    warnings: frameCount < promised ? [...warnings, cutShort(frameCount, promised)] : warnings,
    metadata,
    pcm,
  };
}
